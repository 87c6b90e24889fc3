package fit

// This file knows which steps Rodin still trusts. A reasoner's version goes up when its rules are
// corrected, and Rodin then counts every proof that used an earlier one as broken.

import (
	"strconv"
	"strings"
)

// coreReasoners lists the reasoners of Rodin's sequent prover as a proof names them, less their
// prefix. The identifiers and versions are those that the crate rossi-prove 0.2.3 records for
// Rodin. Those for datatypes are left out, since their steps depend on a theory.
const coreReasoners = `
	ae allD allI allmpD:0 allmtD:0 andOrDistRewrites arithRewrites:1 autoImpE autoRewrites:4 autoRewritesL1:1 autoRewritesL2:2
	autoRewritesL3:2 autoRewritesL4:1 autoRewritesL5:0 bcompDefRewrites cardComparison cardDefRewrites cardUpTo compImgRewrites
	compUnionDistRewrites conj:0 conjF contr contrHyps:1 contrL1 convRewrites cut derivEqualInterv disjE disjToImpl
	disjToImplRewrites doCase domCompRewrites domDistLeftRewrites:0 domDistRightRewrites domRanUnionDistRewrites
	doubleImplGoalRewrites doubleImplHypRewrites eq:1 eqL1:1 eqL2:1 equalCardRewrites equalFunImgDefRewrites eqvLR eqvRewrites
	eqvRL exE exF exI exponentiationStep falseHyp finiteCompset finiteDefRewrites finiteDom finiteFunConv finiteFunction
	finiteFunDom finiteFunRan finiteFunRelImg finiteHypBoundedGoal finiteInter finiteMax finiteMin finiteNegative finitePositive
	finiteRan finiteRelation:0 finiteRelImg finiteSet:0 finiteSetMinus finiteUnion funCompImg funDprodImg funImgGoal
	funImgSimplifies:0 funInterImg funOvr:1 funPprodImg funSetMinusImg funSingletonImg genMP genMPL1 genMPL2 genMPL3 genMPL4 he:1
	heL1:1 heL2:1 hyp hypOr impAndRewrites impCase impE:2 impI impOrRewrites inclusionSetMinusLeftRewrites
	inclusionSetMinusRightRewrites isFunGoal locEq mapOvrG mbGoal minMaxDefRewrites mngHyp mt:2 negEnum:0 onePointRule:2
	partitionRewrites ranCompRewrites ranDistLeftRewrites ranDistRightRewrites:0 relImgUnionLeftRewrites relImgUnionRightRewrites
	relOvrRewrites removeNegation review ri riUniversal rm rmL1 rmL2 rn setEqlRewrites setMinusRewrites sir totalDom:2 trivial
	trueGoal typePred typeRewrites:1 unionInterDistRewrites`

// pluginReasoners lists the usual external provers: newPP, Atelier B's, the SMT solvers and ProB.
const pluginReasoners = `
	org.eventb.pp.pp:1 com.clearsy.atelierb.provers.core.externalML:1 com.clearsy.atelierb.provers.core.externalPP:1
	org.eventb.smt.core.externalSMT de.prob.eventb.disprover.core.disproverReasoner`

var currentVersions = func() map[string]int {
	versions := map[string]int{}
	for prefix, reasoners := range map[string]string{"org.eventb.core.seqprover.": coreReasoners, "": pluginReasoners} {
		for reasoner := range strings.FieldsSeq(reasoners) {
			id, version := splitVersion(reasoner)
			versions[prefix+id] = version
		}
	}
	return versions
}()

// splitVersion takes ID:VERSION apart. Having no version comes before version 0.
func splitVersion(reasoner string) (id string, version int) {
	id, suffix, _ := strings.Cut(reasoner, ":")
	version, err := strconv.Atoi(suffix)
	if err != nil {
		return id, -1
	}
	return id, max(version, -1)
}

// judgeReasoners returns the worst standing that one of the reasoners gives a proof that fits.
func judgeReasoners(reasoners []string) Finding {
	var worst Finding
	for _, reasoner := range reasoners {
		id, version := splitVersion(reasoner)
		switch current, known := currentVersions[id]; {
		case !known || version > current:
			return Finding{Unlisted, "it uses the reasoner " + reasoner + ", which evb does not know"}
		case version < current:
			worst = Finding{Outdated, "it uses " + reasoner + ", and Rodin has since revised that reasoner"}
		}
	}
	return worst
}
