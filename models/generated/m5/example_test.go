package m5_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/evb-toolkit/evb/models/generated/m5"
)

func Example() {
	const ann, bob m5.Person = 0, 1
	const annsPage, bobsPage, photo m5.Contents = 0, 1, 2

	network, err := m5.New(m5.DefaultConstants())
	if err != nil {
		log.Fatal(err)
	}
	err = errors.Join(
		network.CreateAccount(ann, annsPage),
		network.CreateAccount(bob, bobsPage),
		network.Upload(photo, ann),
		network.Transmit(photo, m5.SetOf(bob)),
	)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(network.Viewp.Row(photo))

	err = network.Hide(photo, ann)
	fmt.Println(err)
	fmt.Println(errors.Is(err, m5.ErrGuard), network.CheckInvariants())
	// Output:
	// {0, 1}
	// "hide/guard4": the guard is false
	// true <nil>
}
