package models_test

import (
	"fmt"
	"io/fs"
	"log"

	"github.com/evb-toolkit/evb/models"
)

func ExampleProjects() {
	first := models.Projects()[0]
	files, err := first.Files()
	if err != nil {
		log.Fatal(err)
	}
	names, err := fs.Glob(files, "*.eventb")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(first.Name, names)
	// Output: library [catalogue.eventb loans.eventb reservations.eventb]
}
