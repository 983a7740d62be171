// Package lang holds what is known of each language, as a table, and the one scanner that reads tokens by such a table.
// Package token follows an example through it, and has the full contract of each name that it releases.
package lang
