package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/convert"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/obligations/pipeline"
)

func init() { register((*app).convertCommand) }

type convertOptions struct {
	dir        string
	force      bool
	to, format *choice
}

func (a *app) convertCommand() *cobra.Command {
	var options convertOptions
	cmd := &cobra.Command{
		Use:   "convert [PATH] -o DIR --to rodin|text",
		Short: "Convert between Rodin's XML and text",
		Long: `Convert writes each theory, context and machine to DIR as Rodin's XML, ready to import, or as a
.eventb text file. Labels, formulas and comments are kept; plug-in data is left out, with a
warning. No existing file is replaced without --force.`,
		Example: `  evb convert my-project -o as-text --to text
  evb convert my-project -o as-text --to text --ascii
  evb convert as-text -o for-rodin --to rodin`,
		Args: optionalPath,
		RunE: func(cmd *cobra.Command, args []string) error {
			if options.dir == "" || options.to.value == "" {
				return usageError(cmd, errors.New("convert needs -o DIR, and --to rodin or --to text"))
			}
			return a.convert(cmd.Context(), pathArgument(args), options)
		},
	}
	cmd.Flags().StringVarP(&options.dir, "output", "o", "", "write the files in `DIR`")
	cmd.Flags().BoolVar(&options.force, "force", false, "replace files that exist")
	options.to = addChoice(cmd, "to", "the form to write", "rodin", "text")
	options.to.value, cmd.Flag("to").DefValue = "", "" // it has no default
	options.format = addFormat(cmd)
	return cmd
}

func (a *app) convert(ctx context.Context, path string, options convertOptions) error {
	projects, err := a.readProjects(ctx, path)
	if err != nil {
		return err
	}
	var diagnostics []eventb.Diagnostic
	for _, p := range projects {
		for _, d := range append(p.Diagnostics, convert.Losses(p)...) {
			// Nothing is checked here, and the loss of a configuration has its own warning.
			if d.Code != eventb.CodeConfiguration || d.Severity == eventb.Error {
				diagnostics = append(diagnostics, d)
			}
		}
	}
	if err := a.report(&workspace{new(pipeline.Snapshot), diagnostics}, func(eventb.Code) bool { return false }); err != nil {
		return err
	}

	set, err := convert.Files(projects, options.dir, options.form(a.out.ASCII))
	var written []output.Change
	if err == nil {
		set.Force = options.force
		written, err = set.Write(ctx)
	}
	if errors.Is(err, output.ErrNotGenerated) {
		err = fmt.Errorf("%w; nothing was written (--force replaces it)", err)
	}
	if options.format.value == formatJSON {
		if err != nil {
			diagnostics = append(diagnostics, failure(err))
		}
		files := jsondoc.List("written", written, func(c output.Change) string { return c.Path })
		return errors.Join(err, jsondoc.Write(a.out, diagnostics, files))
	}
	if err == nil {
		a.out.Printf("wrote %s in %s", terminal.Count(len(written), "file"), options.dir)
		if same := len(set.Files) - len(written); same > 0 {
			a.out.Printf(" (%d unchanged)", same)
		}
		a.out.Printf("\n")
	}
	return err
}

func (o convertOptions) form(ascii bool) convert.Form {
	switch {
	case o.to.value == "rodin":
		return convert.Rodin
	case ascii:
		return convert.ASCIIText
	default:
		return convert.Text
	}
}
