package translate

import "github.com/evb-toolkit/evb/eventb"

// The codes of errors. docs/diagnostics.md has an example of each.
const (
	codeMissingComponent  eventb.Code = "missing-component"
	codeCycle             eventb.Code = "cycle"
	codeTooDeep           eventb.Code = "chain-too-long"
	codeMultipleRefines   eventb.Code = "multiple-refines"
	codeBadName           eventb.Code = "bad-name"
	codeNameClash         eventb.Code = "name-clash"
	codeMissingLabel      eventb.Code = "missing-label"
	codeLabelClash        eventb.Code = "label-clash"
	codeSyntax            eventb.Code = "syntax"
	codeFormulaLimit      eventb.Code = "formula-limit"
	codeUndeclared        eventb.Code = "undeclared"
	codeNotVisible        eventb.Code = "not-visible"
	codeType              eventb.Code = "type"
	codeUntyped           eventb.Code = "untyped"
	codeVariantType       eventb.Code = "variant-type"
	codeMissingEvent      eventb.Code = "missing-event"
	codeInitialisation    eventb.Code = "initialisation"
	codeExtension         eventb.Code = "bad-extension"
	codeMerge             eventb.Code = "bad-merge"
	codeParameterType     eventb.Code = "parameter-type"
	codeNotAssignable     eventb.Code = "not-assignable"
	codeAssignedTwice     eventb.Code = "assigned-twice"
	codeUnexpectedWitness eventb.Code = "unexpected-witness"
	codeMissingTheory     eventb.Code = "missing-theory"
	codeDatatype          eventb.Code = "bad-datatype"
	codeOperator          eventb.Code = "bad-definition"
)

// The codes of warnings.
const (
	codeRedundant           eventb.Code = "redundant-clause"
	codeUnseenContext       eventb.Code = "unseen-context"
	codeShadowing           eventb.Code = "shadowing"
	codeExistsImplication   eventb.Code = "exists-implication"
	codeSameLabel           eventb.Code = "same-label"
	codeUnrefinedEvent      eventb.Code = "unrefined-event"
	codeNoInitialisation    eventb.Code = "no-initialisation"
	codeInitialisationLabel eventb.Code = "initialisation-label"
	codeUninitialised       eventb.Code = "uninitialised"
	codeMissingWitness      eventb.Code = "missing-witness"
	codeConvergence         eventb.Code = "convergence"
	codeUnusedVariant       eventb.Code = "unused-variant"
	codeMissingPrime        eventb.Code = "missing-prime"
	codeBracketedBinder     eventb.Code = "bracketed-binder"
	codeOutdatedTheory      eventb.Code = "outdated-theory"
	codeNotStructural       eventb.Code = "non-structural-recursion"
)

// IsMinor reports whether a warning is about style alone, or about files that were most likely
// left out on purpose. Any other may mean that the obligations are not those that the model's
// author had in mind, and so belongs beside a verdict.
func IsMinor(warning eventb.Code) bool {
	switch warning {
	case codeRedundant, codeUnseenContext, codeShadowing, codeUnrefinedEvent, codeUnusedVariant,
		eventb.CodeConfiguration, eventb.CodeIgnoredSources:
		return true
	default:
		return false
	}
}
