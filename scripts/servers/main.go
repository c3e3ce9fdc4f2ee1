// Command servers runs another command beside private, throw-away Postgres and
// Redis servers, with DATABASE_URL and REDIS_URL set and psql on the PATH:
//
//	go run ./scripts/servers bash
package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"

	"lpscreen/internal/testserver"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "servers:", err)
		os.Exit(1)
	}
}

func run(command []string) error {
	if len(command) == 0 {
		return errors.New("name the command to run")
	}
	postgres, err := testserver.StartPostgres(testserver.Fast)
	if err != nil {
		return err
	}
	defer postgres.Close()
	redis, err := testserver.StartRedis(testserver.Fast)
	if err != nil {
		return err
	}
	defer redis.Close()

	// Ctrl-C reaches the command too, which decides whether to end.
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	cmd.Env = append(os.Environ(), "DATABASE_URL="+postgres.URL(), "REDIS_URL="+redis.URL(),
		"PATH="+postgres.Program("")+string(os.PathListSeparator)+os.Getenv("PATH"))
	return cmd.Run()
}
