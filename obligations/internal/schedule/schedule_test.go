package schedule

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"
)

func TestWorkStartsInOrderAndAllOfItIsDone(t *testing.T) {
	var order []int
	err := Each(t.Context(), 4, 1, func(_ context.Context, i int) error {
		order = append(order, i)
		return nil
	})
	if err != nil || !slices.Equal(order, []int{0, 1, 2, 3}) {
		t.Errorf("got %v, %v", order, err)
	}
}

func TestAPanicIsAnErrorAndCancelsTheRest(t *testing.T) {
	var fault *PanicError
	err := Each(t.Context(), 2, 2, func(ctx context.Context, i int) error {
		if i == 1 {
			panic("bug")
		}
		<-ctx.Done()
		return nil
	})
	if !errors.As(err, &fault) || fault.Value != "bug" {
		t.Errorf("Each gives %v", err)
	}
	if _, err := Within(t.Context(), time.Hour, func(context.Context) (int, error) { panic("bug") }); !errors.As(err, &fault) {
		t.Errorf("Within gives %v", err)
	}
}

func TestWorkThatIgnoresItsDeadlineIsLeftBehind(t *testing.T) {
	_, err := Within(t.Context(), time.Millisecond, func(context.Context) (int, error) {
		<-t.Context().Done()
		return 1, nil
	})
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}
