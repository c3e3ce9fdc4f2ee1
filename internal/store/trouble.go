package store

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// Lasting reports whether the same call would fail again however long one waits.
// Lost connections, restarts and a full disk pass; a wrong password or bad data do not.
func Lasting(err error) bool {
	for _, lasting := range []error{ErrRefused, ErrLeaseLost, ErrUnreadableBase} {
		if errors.Is(err, lasting) {
			return true
		}
	}
	switch sqlClass(err) {
	case "", "08", "25", "40", "53", "55", "57", "58":
		// No answer; connection, transaction state (a standby), rollback, resources,
		// locks, operator, system.
		return Fatal(err)
	default:
		return true
	}
}

// Fatal reports whether no call at all can succeed until someone changes the URL or the program.
func Fatal(err error) bool {
	return errors.Is(err, ErrNewerSchema) || refusesLogin(err) || lacksDatabase(err)
}

// Rejected reports whether the server refused the values of a statement, such as one that is too large.
func Rejected(err error) bool { return sqlClass(err) == "22" || sqlClass(err) == "54" }

func refusesLogin(err error) bool {
	return sqlClass(err) == "28" || poolerSays(err, "authentication failed", "no such user", "login rejected", "not permitted to log in")
}

func lacksDatabase(err error) bool {
	return sqlState(err) == codeUnknownDatabase || poolerSays(err, "no such database", "does not exist")
}

// poolerSays looks at the words of an error, since PgBouncer gives one code to all of its own.
func poolerSays(err error, phrases ...string) bool {
	server, ok := errors.AsType[*pgconn.PgError](err)
	return ok && server.Code == codeProtocol && slices.ContainsFunc(phrases, func(phrase string) bool {
		return strings.Contains(server.Message, phrase)
	})
}

// diagnosis is an error on one line, with what an operator can do about it.
type diagnosis struct {
	cause  error
	advice string
}

func (d diagnosis) Unwrap() error { return d.cause }
func (d diagnosis) Error() string {
	return strings.Join(strings.Fields(d.cause.Error()), " ") + "; " + d.advice
}

// Diagnose adds the remedy to an error of Postgres that has a known one. Any other stays as it is.
func Diagnose(err error) error {
	if _, done := errors.AsType[diagnosis](err); err == nil || done {
		return err
	}
	if advice := remedy(err); advice != "" {
		return diagnosis{err, advice}
	}
	return err
}

func remedy(err error) string {
	_, unconnected := errors.AsType[*pgconn.ConnectError](err)
	switch state := sqlState(err); {
	case refusesLogin(err):
		return "check the user and password in DATABASE_URL, and that the server lets them in"
	case lacksDatabase(err):
		return "create the database, or correct its name in DATABASE_URL"
	case state == codeReadOnly:
		return "the database is read-only: point DATABASE_URL at the primary, or reset default_transaction_read_only"
	case state == codeNoPrivilege:
		return "the user must own the schema lpscreen, or have the right to create it"
	case state == codeTooManyClients || poolerSays(err, "no more connections", "query_wait_timeout"):
		return "raise the server's limit on connections, or lower pool_max_conns in DATABASE_URL"
	case poolerSays(err, "server login has been failing", "cannot connect to server"):
		return "PgBouncer cannot log in to Postgres: its log says why"
	case state == codeDiskFull:
		return "free space on the disk of Postgres, for example by deleting old batches"
	case state == codeStartingUp:
		return "wait until Postgres has started"
	case errors.Is(err, context.Canceled):
		return ""
	case state == "" && unconnected:
		return "check that Postgres is running, and the host, port and sslmode in DATABASE_URL"
	case pgconn.Timeout(err):
		return "Postgres does not answer: look for a long lock, or in the log of a pooler in between"
	default:
		return ""
	}
}

// CheckWritable returns an error if the database takes no writes, as a standby does not.
func (s *Store) CheckWritable(ctx context.Context) error {
	readOnly, err := one(ctx, s.pool, pgx.RowTo[bool], `SELECT current_setting('transaction_read_only')::boolean`)
	if readOnly {
		return diagnosis{errors.New("no worker can store results"), remedy(&pgconn.PgError{Code: codeReadOnly})}
	}
	return Diagnose(err)
}
