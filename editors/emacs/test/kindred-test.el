;;; kindred-test.el --- Tests of kindred.el  -*- lexical-binding: t; -*-

;;; Commentary:

;; Run by TestEmacs in editors/, in a copy of testdata/shop.txtar.

;;; Code:

(require 'ert)
(require 'kindred)

(defconst kindred-test-patience 60
  "How many seconds a failing test waits.")

(define-derived-mode kindred-test-mode prog-mode "Shop")
(add-to-list 'auto-mode-alist '("\\.go\\'" . kindred-test-mode))
(setq create-lockfiles nil
      eglot-sync-connect kindred-test-patience
      eglot-connect-timeout kindred-test-patience)

(defmacro kindred-test-with-file (file &rest body)
  "Run BODY in a buffer of FILE, then drop the server and all edits."
  (declare (indent 1))
  `(with-current-buffer (find-file-noselect ,file)
     (unwind-protect (save-current-buffer ,@body)
       (when (eglot-current-server)
         (eglot-shutdown (eglot-current-server) nil kindred-test-patience))
       (dolist (buffer (seq-filter #'buffer-file-name (buffer-list)))
         (with-current-buffer buffer
           (set-buffer-modified-p nil)
           (kill-buffer))))))

(defun kindred-test-findings (type)
  "Return the line and text of each Flymake diagnostic of TYPE."
  (cl-loop for diagnostic in (flymake-diagnostics)
           when (eq (flymake-diagnostic-type diagnostic) type)
           collect (cons (line-number-at-pos (flymake-diagnostic-beg diagnostic))
                         (flymake-diagnostic-text diagnostic))))

(defun kindred-test-await (type lines)
  "Wait until the diagnostics of TYPE are on LINES, and return the first's text."
  ;; Batch mode has no idle timers, which would do these two.
  (eglot--signal-textDocument/didChange)
  (flymake-start)
  (let ((deadline (+ (float-time) kindred-test-patience)))
    (while (and (not (equal (mapcar #'car (kindred-test-findings type)) lines))
                (< (float-time) deadline))
      (accept-process-output nil 0.05)))
  (should (equal (mapcar #'car (kindred-test-findings type)) lines))
  (cdar (kindred-test-findings type)))

(defun kindred-test-line-start (line)
  "Return the position where LINE starts."
  (save-excursion (goto-char (point-min)) (line-beginning-position line)))

(ert-deftest kindred-names-a-copy ()
  (kindred-test-with-file "orders.go"
    (kindred-ensure)
    (run-hooks 'post-command-hook)
    (should (string-match-p "invoices\\.go:6" (kindred-test-await 'eglot-note '(6))))))

(ert-deftest kindred-warns-of-a-missed-twin-and-mends-it ()
  (kindred-test-with-file "orders.go"
    (kindred)
    (let ((twin (find-file-noselect "invoices.go")))
      (search-forward "Quantity <")
      (insert "=")
      (should (string-match-p "invoices\\.go:9" (kindred-test-await 'eglot-warning '(9))))
      (let ((last-nonmenu-event ?\r)
            (completing-read-function (lambda (&rest arguments) (nth 6 arguments))))
        (call-interactively #'eglot-code-actions))
      (with-current-buffer twin
        (should (string-match-p "Quantity <= 0" (buffer-string)))
        (eglot--signal-textDocument/didChange))
      (kindred-test-await 'eglot-warning nil))))

(ert-deftest kindred-dismisses-a-missed-twin ()
  (kindred-test-with-file "orders.go"
    (kindred)
    (search-forward "Quantity <")
    (insert "=")
    (kindred-test-await 'eglot-warning '(9))
    (unwind-protect
        (let ((last-nonmenu-event ?\r)
              (completing-read-function
               (lambda (_prompt actions &rest _) (car (all-completions "Dismiss" actions)))))
          (call-interactively #'eglot-code-actions)
          (kindred-test-await 'eglot-warning nil)
          (should (file-exists-p ".kindred-dismissed")))
      (delete-file ".kindred-dismissed"))))

(ert-deftest kindred-finds-code-like-the-region ()
  (kindred-test-with-file "orders.go"
    (kindred)
    (kindred-find-similar (kindred-test-line-start 8) (kindred-test-line-start 19))
    (with-current-buffer "*xref*"
      (should (string-match-p "invoices\\.go\n *8:.*11 lines, [0-9]+% alike" (buffer-string))))))

(ert-deftest kindred-says-what-is-missing ()
  (kindred-test-with-file "orders.go"
    (let ((kindred-program "no-such-server"))
      (should (string-match-p "no-such-server was not found.*go install" (cadr (should-error (kindred))))))
    (should (string-match-p "not running" (cadr (should-error (kindred-find-similar 1 2)))))))

;;; kindred-test.el ends here
