package testserver

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"syscall"

	"github.com/redis/go-redis/v9"
)

// Redis is a private Redis server that never evicts. A Fast one stores nothing,
// so it is empty after Stop or Kill; Restart keeps its data.
type Redis struct{ process }

// StartRedis starts a server. The caller closes it.
func StartRedis(durability Durability) (*Redis, error) {
	program, err := exec.LookPath("redis-server")
	if err != nil {
		return nil, missing("Redis")
	}
	appendOnly := "no"
	if durability == Durable {
		appendOnly = "yes"
	}
	r := &Redis{}
	r.ready, r.crash = "Ready to accept connections", syscall.SIGKILL
	r.arguments = func() []string {
		return []string{
			program, "--bind", "127.0.0.1", "--port", strconv.Itoa(r.port), "--requirepass", r.password,
			"--save", "", "--appendonly", appendOnly, "--maxmemory-policy", "noeviction",
		}
	}
	if err = r.prepare(); err == nil {
		err = r.startOnFreePort()
	}
	if err != nil {
		return nil, errors.Join(err, r.Close())
	}
	return r, nil
}

// URL returns the server's address, with its password.
func (r *Redis) URL() string { return fmt.Sprintf("redis://:%s@%s/0", r.password, r.Addr()) }

// Restart stops the server and starts it again with its data.
func (r *Redis) Restart() error {
	if err := r.do(func(ctx context.Context, c *redis.Client) error { return c.Save(ctx).Err() }); err != nil {
		return err
	}
	return errors.Join(r.process.Restart(), os.Remove(r.path("dump.rdb")))
}

// RestartEmpty kills the server and starts it again without its data.
func (r *Redis) RestartEmpty() error {
	r.Kill()
	if err := os.RemoveAll(r.path("appendonlydir")); err != nil {
		return err
	}
	return r.Start()
}

// Freeze makes the server hang, with its connections open, until it is killed.
func (r *Redis) Freeze() error { return r.running.Process.Signal(syscall.SIGSTOP) }

// Flush removes all keys.
func (r *Redis) Flush() error {
	return r.do(func(ctx context.Context, c *redis.Client) error { return c.FlushAll(ctx).Err() })
}

// Fill puts the server over its memory limit, so that it refuses writes until Unfill.
func (r *Redis) Fill() error { return r.limitMemory("1") }

// Unfill lifts the memory limit.
func (r *Redis) Unfill() error { return r.limitMemory("0") }

func (r *Redis) limitMemory(bytes string) error {
	return r.do(func(ctx context.Context, c *redis.Client) error { return c.ConfigSet(ctx, "maxmemory", bytes).Err() })
}

func (r *Redis) do(command func(context.Context, *redis.Client) error) error {
	client := redis.NewClient(&redis.Options{Addr: r.Addr(), Password: r.password})
	return errors.Join(command(context.Background(), client), client.Close())
}
