;;; kindred-review-test.el --- Goes through a review  -*- lexical-binding: t; -*-

;;; Commentary:

;; Run by TestEmacs in editors/, on testdata/branch.txtar.

;;; Code:

(require 'ert)

(defun kindred-test-shows (text)
  "Wait until this buffer holds TEXT, and put point there."
  (let ((deadline (+ (float-time) 120)))
    (while (and (not (string-search text (buffer-string))) (< (float-time) deadline))
      (accept-process-output nil 0.05)))
  (should (string-search text (buffer-string)))
  (goto-char (1+ (string-search text (buffer-string)))))

(defun kindred-test-press (key)
  "Run the command of KEY, and return the name of the section that it leads to."
  (call-interactively (key-binding (kbd key)))
  (when-let* ((section (get-text-property (point) 'kindred-section))
              (file (kindred--section-file section)))
    (concat (plist-get file :path) (buffer-substring-no-properties (line-beginning-position) (line-end-position)))))

(defun kindred-test-staged ()
  "Return what is staged."
  (process-lines "git" "diff" "--cached" "--numstat"))

(ert-deftest kindred-reviews-a-branch ()
  (should (string-search "no-such-branch" (cadr (should-error (kindred-review "no-such-branch") :type 'user-error))))
  (should-not kindred--servers)
  (call-interactively #'kindred-review)
  (save-excursion
    (mapc #'kindred-test-shows '("0 of 6 files read" "still stands at replay.py:2" "moved from text.py:"
                                 "[ ] z 100%s $(bug) é.txt" "🎉 <img src=x onerror=alert(1)>")))
  (should (equal (mapcar #'kindred-test-press '("n" "n" "n" "p" "p" "p"))
                 '("gone.txt  [ ] line 1" "limits.py  [ ] line 2" "limits.py  [ ] line 11"
                   "limits.py  [ ] line 2" "gone.txt  [ ] line 1" nil)))
  ;; The repeat, the deleted file, and two hunks.
  (should (equal (mapcar #'kindred-test-press '("r" "r" "r" "r"))
                 '("gone.txt  [ ] line 1" "limits.py  [ ] line 2" "limits.py  [ ] line 11" "text.py  [ ] line 3")))
  (mapc #'kindred-test-shows '("3 of 6 files read" "[x] jobs.py"))
  (should-not (string-search "queue.enqueue(year)" (buffer-string)))
  (kindred-test-press "TAB")
  (kindred-test-shows "queue.enqueue(year)")
  (kindred-test-shows "[x] limits.py")
  (kindred-test-press "r")

  (kindred-test-shows "timeout = 45")
  (cl-letf (((symbol-function 'read-string) (lambda (&rest _) "Why 100%s more?")))
    (kindred-test-press "c"))
  (kindred-test-shows "| Why 100%s more?")
  (kindred-test-press "x")
  (kindred-test-shows "Note at limits.py:2 (resolved)")

  ;; The buffer follows the disk.
  (kindred-test-shows "timeout = 45")
  (with-temp-file "limits.py"
    (insert-file-contents "limits.py")
    (search-forward "45")
    (replace-match "60"))
  (kindred-test-shows "timeout = 60")
  (kindred-test-press "+")
  (should (equal (kindred-test-staged) '("1\t1\tlimits.py")))
  (kindred-test-press "-")
  (should-not (kindred-test-staged))

  (kindred-restart)
  (kindred-test-press "R")
  (kindred-test-shows "[x] limits.py")
  (kindred-test-shows "def shorten")
  (kindred-test-shows "SEPARATOR")
  (save-window-excursion
    (kindred-test-press "RET")
    (should (equal (buffer-name) "titles.py")))

  (call-process-shell-command "printf '\\0' > a.bin && ln -s limits.py b.link && git mv replay.py c.py")
  (pcase-dolist (`(,name ,facts) '(("a.bin" "binary file") ("b.link" "link to limits.py") ("c.py" "was replay.py")))
    (kindred-test-shows facts)
    (kindred-test-press "r")
    (kindred-test-shows (concat "[x] " name)))
  (kindred-test-press "q")
  (should-not kindred--servers)

  (kindred-review)
  (kindred-test-shows "still stands at c.py:2")
  (kindred-test-press "RET")
  (kindred)
  (cl-letf (((symbol-function 'completing-read) (lambda (_ choices &rest _) (car (last (all-completions "" choices))))))
    (kindred-fix))
  (should (string-search "queue.enqueue(entry)" (buffer-string))))

;;; kindred-review-test.el ends here
