// Package repeat finds the edits that a change makes again and again.
package repeat
