module github.com/kindred-diff/kindred/bench

go 1.26.0

require (
	github.com/aymanbagabas/go-udiff v0.4.2
	github.com/chromedp/chromedp v0.24.0
	github.com/sergi/go-diff v1.4.5
)
