package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/models"
)

func init() { register((*app).initCommand) }

func (a *app) initCommand() *cobra.Command {
	examples := models.Projects()
	names := jsondoc.Map(examples, func(p models.Project) string { return p.Name })
	lines := jsondoc.Map(examples, func(p models.Project) string { return fmt.Sprintf("  %-17s%s", p.Name, p.Summary) })
	cmd := &cobra.Command{
		Use:   "init DIR",
		Short: "Write an example project to start from",
		Long:  "Write an example project into DIR. If a file of yours is in the way, nothing is written.\n\n" + strings.Join(lines, "\n"),
		Example: `  evb init my-project
  evb init my-project --example ` + names[1],
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 || args[0] == "" {
				return usageError(cmd, errors.New("expected one DIR to write into"))
			}
			return nil
		},
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
	}
	example := addChoice(cmd, "example", "the project to write", names...)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return a.writeExample(cmd.Context(), examples[slices.Index(names, example.value)], args[0])
	}
	return cmd
}

func (a *app) writeExample(ctx context.Context, example models.Project, dir string) error {
	files, err := exampleFiles(example)
	if err != nil {
		return err
	}
	changes, err := output.Set{Dir: dir, Files: files}.Write(ctx)
	if errors.Is(err, output.ErrNotGenerated) {
		return fmt.Errorf("%w\nNothing was written; choose another folder", err)
	}
	if err != nil {
		return err
	}
	a.out.Printf("wrote %s to %s: %s\n\nNext:\n", terminal.Count(len(changes), "file"), dir, example.Summary)
	a.out.Printf("  evb check %s\n", shellWord(dir))
	if example.Policy != "" {
		a.out.Printf("  evb policy %s %s\n", shellWord(dir), shellWord(filepath.Join(dir, example.Policy)))
	}
	return nil
}

func exampleFiles(example models.Project) ([]output.File, error) {
	folder, err := example.Files()
	if err != nil {
		return nil, err
	}
	var files []output.File
	err = fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(folder, name)
		files = append(files, output.File{Name: name, Data: data})
		return err
	})
	return files, err
}

// shellWord quotes a path if a shell would not take it as it stands.
func shellWord(path string) string {
	if !strings.ContainsAny(path, " '\"$`&|;<>()*?[]{}#!") {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
