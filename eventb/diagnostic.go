package eventb

import (
	"fmt"
	"slices"
)

// Severity says whether a diagnostic stops a component from being checked.
type Severity int

// The severities. The zero value is the safe one.
const (
	Error Severity = iota
	Warning
)

// String returns "error" or "warning".
func (s Severity) String() string {
	if s == Warning {
		return "warning"
	}
	return "error"
}

// A Code names a kind of diagnostic, in lower-case words joined by hyphens.
// Codes are stable, so that scripts can rely on them.
type Code string

// The codes of the diagnostics that reading a project gives.
const (
	CodeUnreadableFile     Code = "unreadable-file"
	CodeFileTooLarge       Code = "file-too-large"
	CodeEmptyFile          Code = "empty-file"
	CodeMergeConflict      Code = "merge-conflict"
	CodeEncoding           Code = "encoding"
	CodeMalformedXML       Code = "malformed-xml"
	CodeFileVersion        Code = "file-version"
	CodeAttribute          Code = "bad-attribute"
	CodeConfiguration      Code = "configuration"
	CodeIgnoredElement     Code = "ignored-element"
	CodeTextSyntax         Code = "text-syntax"
	CodeComponentName      Code = "component-name"
	CodeDuplicateComponent Code = "duplicate-component"
	CodeTheoryPlugin       Code = "theory-plugin"
	CodeTheoryPath         Code = "theory-path"
	CodePluginData         Code = "plugin-data"
	CodeSkippedSources     Code = "skipped-sources"
	CodeIgnoredSources     Code = "ignored-sources"
	CodeAmbiguousLabel     Code = "ambiguous-label"
	CodeUnlabelledAction   Code = "unlabelled-action"
	CodeMisspeltKeyword    Code = "misspelt-keyword"
	CodeCamilleX           Code = "camillex-extension"
	CodeSourcesDiffer      Code = "sources-differ"
	CodeProBExport         Code = "prob-export"
)

// A Diagnostic is an error or a warning about one place in a project.
type Diagnostic struct {
	Severity  Severity
	Code      Code
	Pos       Position
	Component string // empty when it concerns the whole project
	Element   string // the path of labels within the component, such as "open/grd1"
	Message   string

	// Formula is the text in which the fault lies, if any, and Offset the byte
	// in it under which a caret belongs.
	Formula string
	Offset  int
}

// String returns the diagnostic on one line, in the form that editors follow.
func (d Diagnostic) String() string {
	element := ""
	if d.Element != "" {
		element = d.Element + ": "
	}
	return fmt.Sprintf("%s: %s: %s%s [%s]", d.Pos, d.Severity, element, d.Message, d.Code)
}

// HasErrors reports whether any of the diagnostics is an error.
func HasErrors(diagnostics []Diagnostic) bool {
	return slices.ContainsFunc(diagnostics, func(d Diagnostic) bool { return d.Severity == Error })
}
