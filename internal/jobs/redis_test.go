package jobs

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"lpscreen/internal/store"
	"lpscreen/internal/testserver"
)

func TestRedisURLs(t *testing.T) {
	server := testserver.NewRedis(t)
	admin, err := NewRedis(server.URL())
	must(t, err)
	defer admin.Close()
	must(t, admin.Do(t.Context(), "ACL", "SETUSER", "planner", "on", ">p@ss", "~*", "&*", "+@all").Err())
	for name, url := range map[string]string{
		"plain":    "redis://planner:p%40ss@" + server.Addr() + "/3",
		"query":    "redis://planner:p%40ss@" + server.Addr() + "?db=3",
		"TLS":      "rediss://planner:p%40ss@" + tlsProxy(t, server.Addr()) + "/3?skip_verify=true",
		"Sentinel": "redis://:watch@" + sentinel(t, server.Addr()) + "/3?master_name=main&username=planner&password=p%40ss",
	} {
		client, err := NewRedis(url)
		must(t, err)
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		for client.Ping(ctx).Err() != nil && sleep(ctx, firstPause) { // the sentinel may be starting
			continue
		}
		if info, err := client.ClientInfo(ctx).Result(); err != nil || info.User != "planner" || info.DB != 3 {
			t.Errorf("%s: %+v, %v", name, info, err)
		}
		cancel()
		must(t, client.Close())
	}
}

func TestABadRedisURLDoesNotShowItsPassword(t *testing.T) {
	for _, url := range []string{"redis://:hunter2/x@localhost", "redis://u:1/hunter2@localhost", "hunter2@localhost:6379", "redis://u:1#hunter2@localhost"} {
		if _, err := NewRedis(url); !errors.Is(err, store.ErrRefused) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s gives %v", url, err)
		}
	}
}

// tlsProxy passes TLS connections on to a plain server.
func tlsProxy(t *testing.T, target string) string {
	t.Helper()
	donor := httptest.NewTLSServer(nil) // of a certificate
	defer donor.Close()
	listener, err := tls.Listen("tcp", "127.0.0.1:0", &tls.Config{Certificates: donor.TLS.Certificates})
	must(t, err)
	t.Cleanup(func() { must(t, listener.Close()) })
	pass := func(to, from net.Conn) {
		defer to.Close()
		_, _ = io.Copy(to, from) // the client reports what goes wrong
	}
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			if server, err := net.Dial("tcp", target); err == nil {
				go pass(server, client)
				go pass(client, server)
			}
		}
	}()
	return listener.Addr().String()
}

func sentinel(t *testing.T, master string) string {
	t.Helper()
	free, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	must(t, free.Close())
	config := filepath.Join(t.TempDir(), "sentinel.conf")
	must(t, os.WriteFile(config, fmt.Appendf(nil, `bind 127.0.0.1
		port %d
		requirepass watch
		sentinel monitor main %s 1
		sentinel auth-user main planner
		sentinel auth-pass main p@ss
		`, free.Addr().(*net.TCPAddr).Port, strings.Replace(master, ":", " ", 1)), 0o600))
	cmd := exec.CommandContext(t.Context(), "redis-server", config, "--sentinel")
	must(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() }) // the end of the test kills it
	return free.Addr().String()
}
