package cli

import (
	"errors"
	"fmt"

	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/store"
)

// The exit statuses are described in docs/commands.md.
const (
	ExitDone       = 0
	ExitFailure    = 1
	ExitBadInput   = 2
	ExitUnanswered = 3
)

type statusError struct {
	status int
	cause  error
}

func (e *statusError) Error() string { return e.cause.Error() }
func (e *statusError) Unwrap() error { return e.cause }

// WithStatus gives an error an exit status. It keeps nil as nil.
func WithStatus(status int, err error) error {
	if err == nil {
		return nil
	}
	return &statusError{status, err}
}

// BadInput marks an error as the fault of the input or the command line. It keeps nil as nil.
func BadInput(err error) error { return WithStatus(ExitBadInput, err) }

// BadInputf is BadInput of a formatted error.
func BadInputf(format string, arguments ...any) error {
	return BadInput(fmt.Errorf(format, arguments...))
}

// Unanswered ends a finished job in which so many candidates are failed or
// invalid. It is nil when there are none.
func Unanswered(count int) error {
	switch count {
	case 0:
		return nil
	case 1:
		return WithStatus(ExitUnanswered, errors.New("1 candidate is failed or invalid; its message says why"))
	default:
		return WithStatus(ExitUnanswered, fmt.Errorf("%d candidates are failed or invalid; their messages say why", count))
	}
}

func exitStatus(err error) int {
	if marked, ok := errors.AsType[*statusError](err); ok {
		return marked.status
	}
	if _, ok := errors.AsType[*text.Error](err); ok || errors.Is(err, store.ErrRefused) {
		return ExitBadInput
	}
	if base, ok := errors.AsType[*sensitivity.NoOptimumError](err); ok && base.Status != lp.Failed {
		return ExitBadInput
	}
	return ExitFailure
}
