package solver

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// ErrNotFound says that there is no Yices in any of the usual places.
var ErrNotFound = errors.New("no Yices was found")

// Find returns the path of Yices: the named program if there is one, then
// $EVB_YICES, then the first found beside the running program, on PATH, or in
// the user's cache folder. A program that is named and missing is an error;
// the other places are not tried.
func Find(named string) (string, error) {
	if named != "" {
		return lookNamed(named, "Yices")
	}
	if named = os.Getenv("EVB_YICES"); named != "" {
		return lookNamed(named, "$EVB_YICES")
	}
	var candidates []string
	if self, err := os.Executable(); err == nil {
		candidates = append(candidates, filepath.Join(filepath.Dir(self), programName()))
	}
	candidates = append(candidates, programName())
	if dir, err := installDir(); err == nil {
		candidates = append(candidates, filepath.Join(dir, programName()))
	}
	for _, candidate := range candidates {
		if path, err := exec.LookPath(candidate); err == nil {
			return path, nil
		}
	}
	return "", ErrNotFound
}

func lookNamed(name, what string) (string, error) {
	path, err := exec.LookPath(name)
	var lookup *exec.Error
	if errors.As(err, &lookup) {
		return "", fmt.Errorf("cannot run %s at %q: %w", what, name, lookup.Err)
	}
	if err != nil {
		return "", err
	}
	return filepath.Abs(path)
}

// Locate is like Find, but installs Yices into the user's cache folder if
// there is none. It calls announce with that folder first.
func Locate(ctx context.Context, named string, announce func(dir string)) (string, error) {
	path, err := Find(named)
	if !errors.Is(err, ErrNotFound) {
		return path, err
	}
	dir, err := installDir()
	if err != nil {
		return "", fmt.Errorf("%w, and there is nowhere to install it: %w", ErrNotFound, err)
	}
	announce(dir)
	return Install(ctx, dir)
}

// installDir returns the folder of the user's cache in which Find looks.
func installDir() (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	return filepath.Join(cache, "evb", "yices-"+packageVersion), nil
}
