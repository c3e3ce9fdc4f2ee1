package cli

import "github.com/spf13/pflag"

// Server is the flag that gives the address of a server. There is no default address.
type Server struct{ name, flag, variable, url string }

// Postgres registers --database-url.
func (s *Server) Postgres(flags *pflag.FlagSet) {
	s.register(flags, Server{name: "Postgres", flag: "database-url", variable: "DATABASE_URL"})
}

// Redis registers --redis-url.
func (s *Server) Redis(flags *pflag.FlagSet) {
	s.register(flags, Server{name: "Redis", flag: "redis-url", variable: "REDIS_URL"})
}

func (s *Server) register(flags *pflag.FlagSet, server Server) {
	*s = server
	flags.StringVar(&s.url, s.flag, "", "the `URL` of "+s.name)
	Env(flags, s.flag, s.variable)
}

// URL returns the address, or an error of usage if none was given.
func (s *Server) URL() (string, error) {
	if s.url == "" {
		return "", BadInputf("this needs %s: set %s or --%s", s.name, s.variable, s.flag)
	}
	return s.url, nil
}
