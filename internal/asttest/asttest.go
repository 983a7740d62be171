// Package asttest lets tests ask a language's own parser whether two texts are the same code.
package asttest

import (
	"fmt"
	"go/ast"
	"strings"
)

// Dump returns the nodes of a syntax tree with their names, values and operators, and nothing of their layout.
func Dump(root ast.Node) string {
	var tree strings.Builder
	ast.Inspect(root, func(node ast.Node) bool {
		var detail any
		switch n := node.(type) {
		case *ast.Ident:
			detail = n.Name
		case *ast.BasicLit:
			detail = n.Value
		case *ast.BinaryExpr:
			detail = n.Op
		case *ast.UnaryExpr:
			detail = n.Op
		case *ast.AssignStmt:
			detail = n.Tok
		case *ast.ChanType:
			detail = n.Dir
		}
		fmt.Fprintf(&tree, "%T %v\n", node, detail)
		return true
	})
	return tree.String()
}
