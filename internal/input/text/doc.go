// Package text turns a file into lines of UTF-8, words and numbers, and collects
// what the user must hear about it.
//
// Every file takes the same way in: decompression (stream.go), then decoding and
// line ends (encoding.go, lines.go). Nothing is prepared when the program starts and
// buffers begin small, because on a small model the whole run takes milliseconds.
package text
