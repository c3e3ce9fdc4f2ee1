package store_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"lpscreen/internal/input/model"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/store"
	"lpscreen/internal/testserver"
)

func Example() {
	if err := storeTwice(context.Background()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// version 1, objective 15, added: true
	// version 1, objective 15, added: false
}

func storeTwice(ctx context.Context) error {
	server, err := testserver.StartPostgres(testserver.Fast)
	if err != nil {
		return err
	}
	defer server.Close()
	s, err := store.Open(ctx, server.URL()) // creates the schema
	if err != nil {
		return err
	}
	defer s.Close()

	plan, err := model.Read("plan.lp", strings.NewReader("max\n 3 x\nst\n oven: x <= 5\nend\n"))
	if err != nil {
		return err
	}
	base, err := sensitivity.NewBase(ctx, plan, sensitivity.BaseOptions{Threads: 1, Vertex: true, Path: true})
	if err != nil {
		return err
	}
	for range 2 {
		info, added, err := s.AddBase(ctx, "plan", base)
		if err != nil {
			return err
		}
		fmt.Printf("version %d, objective %.0f, added: %v\n", info.Version, info.Objective, added)
	}
	return nil
}
