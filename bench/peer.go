package main

import (
	"context"
	_ "embed" // for the source of the Clp loop
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
)

//go:embed peer/clp_peer.cpp
var peerSource string

// buildPeer compiles the hot-started Clp loop. Where it cannot, it says why and returns no path.
func (s *session) buildPeer(ctx context.Context) string {
	path := filepath.Join(s.scratch, "clp_peer")
	cmd := exec.CommandContext(ctx, "sh", "-c", `flags=$(pkg-config --cflags --libs clp) && c++ -O2 -x c++ - $flags -o "$0"`, path)
	cmd.Stdin = strings.NewReader(peerSource)
	if output, err := cmd.CombinedOutput(); err != nil {
		fmt.Fprintf(s.log, "%sThe Clp loop is left out. On Debian it needs: apt-get install g++ pkg-config coinor-libclp-dev\n", output)
		return ""
	}
	return path
}

// peerCandidateSeconds returns the CPU time that the Clp loop says it spent after the base solve.
func peerCandidateSeconds(r run) (seconds float64, err error) {
	_, text, _ := strings.Cut(r.messages, "candidate_seconds=")
	_, err = fmt.Sscan(text, &seconds)
	return seconds, err
}
