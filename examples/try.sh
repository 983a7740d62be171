#!/bin/sh
# Shows "kindred git" on a small change, in a repository that is made for it and then removed. Flags go to Kindred.
set -eu
examples=$(CDPATH='' cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' HUP INT TERM

kindred=$examples/../kindred # Where a release has it.
if [ -f "$examples/../go.mod" ]; then
	kindred=$scratch/kindred
	go build -C "$examples/.." -o "$kindred" ./difftool/cmd/kindred
fi

# shellcheck disable=SC2046 # Each word is a variable that would lead git to another repository.
unset $(git rev-parse --local-env-vars)
mkdir "$scratch/shop"
cd "$scratch/shop"
git init -q
cp "$examples"/before/*.py "$examples"/copies/*.py .
for job in backup billing digest export mail purge refund remind restock; do
	printf 'def schedule_%s(queue, order):\n    queue.push_task("%s", order.id)\n' "$job" "$job" >"job_$job.py"
done
git -c core.safecrlf=false add -f .

# The change moves a function, edits a few lines, and mends one of two exports that were copied from each other.
cp "$examples"/after/*.py .
sed 's/newline=""/&, encoding="utf-8"/' "$examples/copies/invoices.py" >invoices.py

# It also renames a method in the jobs, but slips in one, and forgets another.
rename() {
	sed "s/push_task/$2/" "job_$1.py" >renamed && mv renamed "job_$1.py"
}
for job in backup billing digest export mail remind restock; do
	rename "$job" enqueue
done
rename purge dequeue

"$kindred" git --no-pager --format inline "$@" || [ $? -eq 1 ] # As with diff, 1 only says that something changed.
