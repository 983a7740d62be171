package pagetest

import (
	"context"
	"fmt"
	"time"

	"github.com/chromedp/chromedp"
)

// An Action is something that a reader does.
type Action = chromedp.Action[chromedp.Void]

// with runs some JavaScript, and then the actions that are made of its value.
func with[T any](script string, then func(T) Action) Action {
	return chromedp.Func(func(ctx context.Context, _ *chromedp.Target) error {
		value, err := evaluate[T](ctx, script)
		if err != nil {
			return err
		}
		return chromedp.Do(ctx, then(value))
	})
}

// Script runs some JavaScript.
func Script(script string) Action {
	return with(script+"; true", func(bool) Action { return chromedp.Steps() })
}

// Visit comes to the page anew, at an address such as "#a.go:3".
func Visit(address string) Action {
	return with(`location.href.split("#")[0]`, func(page string) Action {
		return chromedp.Steps(chromedp.Navigate("about:blank"), chromedp.Navigate(page+address))
	})
}

// LeaveAndComeBack goes to another page, and then Back.
func LeaveAndComeBack() Action {
	// A script fails if its page is left while it runs, so only the arrival counts.
	goBack := chromedp.Func(func(ctx context.Context, _ *chromedp.Target) error {
		_, _ = evaluate[bool](ctx, "history.back(); true")
		for ; ctx.Err() == nil; time.Sleep(20 * time.Millisecond) {
			if isBack, _ := evaluate[bool](ctx, `location.protocol == "file:" && document.readyState == "complete"`); isBack {
				break
			}
		}
		return ctx.Err()
	})
	return chromedp.Steps(chromedp.Navigate("about:blank"), goBack)
}

// ClickNumber clicks the number of the first line, among those of a selector, that has a text.
func ClickNumber(selector, text string) Action {
	const script = `const cell = line(%q, %q);
		cell.scrollIntoView({block: "center"});
		atRest(() => [cell.getBoundingClientRect().left + 20, top(cell) + 8])`
	return with(fmt.Sprintf(script, text, selector), func(at [2]float64) Action {
		return chromedp.MouseClickXY(at[0], at[1])
	})
}

// Copy drags the mouse from one text to the end of another, in lines of a selector, copies, and pastes. What came
// through the clipboard is then in window.pasted.
func Copy(selector, from, to string) Action {
	const script = `getSelection().empty();
		window.pasted = null;
		const first = line(%[1]q, %[3]q), last = line(%[2]q, %[3]q);
		first.scrollIntoView({block: "center"});
		atRest(() => [...edge(first, %[1]q), ...edge(last, %[2]q, true)])`
	const field = `const field = document.body.appendChild(document.createElement("textarea"));
		field.onpaste = (event) => { window.pasted = event.clipboardData.getData("text/plain"); field.remove() };
		field.focus({preventScroll: true})`
	control := chromedp.KeyModifiers(chromedp.ModifierCtrl)
	return with(fmt.Sprintf(script, from, to, selector), func(at [4]float64) Action {
		return chromedp.Steps(
			chromedp.MouseEvent("mousePressed", at[0], at[1], chromedp.ButtonLeft, chromedp.ClickCount(1)),
			chromedp.MouseEvent("mouseMoved", at[0]+1, at[1], chromedp.ButtonLeft),
			chromedp.MouseEvent("mouseMoved", at[2], at[3], chromedp.ButtonLeft),
			chromedp.MouseEvent("mouseReleased", at[2], at[3], chromedp.ButtonLeft, chromedp.ClickCount(1)),
			chromedp.KeyEvent("c", control), Script(field), chromedp.KeyEvent("v", control))
	})
}

// Pasted returns the JavaScript which says that Copy gave a text.
func Pasted(text string) string {
	return fmt.Sprintf("window.pasted === %q", text)
}

// Phone makes the window 390 pixels wide.
func Phone() Action {
	return chromedp.EmulateViewport(390, 800)
}
