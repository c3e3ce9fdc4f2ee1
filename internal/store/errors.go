package store

import (
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

var (
	// ErrRefused matches every error whose cause is the request, and not a server:
	// an unknown name, a name that is taken, a base in use. Nothing was stored.
	ErrRefused = errors.New("refused")
	// ErrNewerSchema tells that a later release has migrated the database.
	ErrNewerSchema = errors.New("the database schema is newer than this program, which must be upgraded")
	// ErrLeaseLost tells that a task or tick now belongs to someone else, or is gone.
	ErrLeaseLost = errors.New("the lease is lost")
	// ErrUnreadableBase tells that a stored base arrived whole, and could not be decoded.
	ErrUnreadableBase = errors.New("the stored base cannot be read")
)

// SQLSTATE codes.
const (
	codeNewerSchema     = "LP001" // raised by lpscreen.require_schema
	codeUndefinedTable  = "42P01"
	codeUndefinedSchema = "3F000"
	codeForeignKey      = "23503"
	codeUnique          = "23505"
	codeDeadlock        = "40P01"
	codeProtocol        = "08P01"
	codeUntranslatable  = "22P05"
	codeReadOnly        = "25006"
	codeUnknownDatabase = "3D000"
	codeNoPrivilege     = "42501"
	codeDiskFull        = "53100"
	codeTooManyClients  = "53300"
	codeStartingUp      = "57P03"
)

type refusal string

func (r refusal) Error() string      { return string(r) }
func (refusal) Is(target error) bool { return target == ErrRefused }

// Refuse returns an error that matches ErrRefused.
func Refuse(format string, args ...any) error { return refusal(fmt.Sprintf(format, args...)) }

// missing turns the lack of a row into a refusal that names what was asked for.
func missing(err error, kind, name string) error {
	if errors.Is(err, pgx.ErrNoRows) {
		return Refuse("there is no %s named %q", kind, name)
	}
	return err
}

func sqlState(err error) string {
	if server, ok := errors.AsType[*pgconn.PgError](err); ok {
		return server.Code
	}
	return ""
}

func sqlClass(err error) string {
	state := sqlState(err)
	return state[:min(2, len(state))]
}

// explain turns the server's complaints about the schema and the encoding into errors of this package.
func explain(err error) error {
	server, ok := errors.AsType[*pgconn.PgError](err)
	switch {
	case ok && server.Code == codeNewerSchema:
		return fmt.Errorf("%w: %s", ErrNewerSchema, server.Message)
	case ok && server.Code == codeUntranslatable:
		return Refuse("the database cannot hold a name: %s; change the name, or use a database in UTF8", server.Message)
	default:
		return err
	}
}
