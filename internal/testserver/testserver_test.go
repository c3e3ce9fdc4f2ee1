package testserver

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/redis/go-redis/v9"
)

const ownerVariable = "TESTSERVER_OWNER"

// TestMain also serves as a process that owns servers until it is killed.
func TestMain(m *testing.M) {
	if os.Getenv(ownerVariable) == "" {
		os.Exit(m.Run())
	}
	postgres, postgresErr := StartPostgres(Fast)
	cache, redisErr := StartRedis(Fast)
	if err := errors.Join(postgresErr, redisErr); err != nil {
		panic(err)
	}
	fmt.Println(postgres.folder, postgres.Addr(), cache.folder, cache.Addr())
	_, _ = io.Copy(io.Discard, os.Stdin)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func execute(ctx context.Context, url, statement string) error {
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		return err
	}
	_, err = conn.Exec(ctx, statement)
	return errors.Join(err, conn.Close(ctx))
}

func TestEachDatabaseIsFresh(t *testing.T) {
	t.Parallel()
	for range 2 {
		must(t, execute(t.Context(), Database(t), "CREATE TABLE once ()"))
	}
}

func TestPostgresKeepsItsDataAndPort(t *testing.T) {
	t.Parallel()
	server := NewPostgres(t)
	url := server.URL()
	must(t, execute(t.Context(), url, "CREATE TABLE kept ()"))
	server.Kill()
	must(t, server.Start())
	must(t, server.Restart())
	must(t, execute(t.Context(), url, "SELECT FROM kept"))
}

func TestRedisFaults(t *testing.T) {
	t.Parallel()
	server := NewRedis(t)
	options, err := redis.ParseURL(server.URL())
	must(t, err)
	client := redis.NewClient(options)
	defer client.Close()
	for _, fault := range []struct {
		name string
		do   func() error
		keys int64
	}{{"restart", server.Restart, 1}, {"restart empty", server.RestartEmpty, 0}, {"flush", server.Flush, 0}} {
		must(t, client.Set(t.Context(), "key", 1, 0).Err())
		must(t, fault.do())
		if keys, err := client.DBSize(t.Context()).Result(); err != nil || keys != fault.keys {
			t.Errorf("%s: %d keys (%v), want %d", fault.name, keys, err, fault.keys)
		}
	}
	must(t, server.Fill())
	if err := client.Set(t.Context(), "key", 1, 0).Err(); err == nil || !strings.Contains(err.Error(), "OOM") {
		t.Errorf("a full server answered %v", err)
	}
	must(t, server.Unfill())
	must(t, client.Set(t.Context(), "key", 1, 0).Err())
}

func TestServersEndWithTheirOwner(t *testing.T) {
	t.Parallel()
	owner := exec.Command(os.Args[0])
	owner.Env, owner.Stderr = append(os.Environ(), ownerVariable+"=1"), os.Stderr
	_, err := owner.StdinPipe()
	must(t, err)
	output, err := owner.StdoutPipe()
	must(t, err)
	must(t, owner.Start())
	line, err := bufio.NewReader(output).ReadString('\n')
	must(t, err)
	must(t, owner.Process.Kill())
	_ = owner.Wait()

	gone := func(folder, address string) bool {
		listener, err := net.Listen("tcp", address)
		if err != nil {
			return false
		}
		must(t, listener.Close())
		_, err = os.Stat(folder)
		return errors.Is(err, os.ErrNotExist)
	}
	left := strings.Fields(line)
	for deadline := time.Now().Add(time.Minute); !gone(left[0], left[1]) || !gone(left[2], left[3]); time.Sleep(pollInterval) {
		if time.Now().After(deadline) {
			t.Fatalf("left behind: %s", line)
		}
	}
}

func TestMissingProgramSaysWhatToInstall(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := StartRedis(Fast); err == nil || !strings.Contains(err.Error(), "apt-get install postgresql redis-server") {
		t.Errorf("got %v", err)
	}
}
