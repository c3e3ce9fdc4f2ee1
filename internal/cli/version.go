package cli

import "runtime/debug"

const (
	release        = "1.0.0"
	revisionLength = 12
)

// Version returns the release, with the commit if the build recorded it.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" && len(setting.Value) >= revisionLength {
				return release + " (" + setting.Value[:revisionLength] + ")"
			}
		}
	}
	return release
}
