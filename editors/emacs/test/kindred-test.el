;;; kindred-test.el --- Tests of the Kindred package  -*- lexical-binding: t; -*-

;;; Commentary:

;; Run by TestEmacs in editors/, in a copy of testdata/shop.txtar.

;;; Code:

(require 'eglot)
(require 'ert)
(require 'kindred)

(defconst kindred-test-patience 120
  "How many seconds a failing test waits.")

(define-derived-mode kindred-test-mode prog-mode "Shop")
(add-to-list 'auto-mode-alist '("\\.go\\'" . kindred-test-mode))
(setq create-lockfiles nil
      make-backup-files nil
      kindred-timeout kindred-test-patience
      eglot-sync-connect kindred-test-patience
      eglot-connect-timeout kindred-test-patience)

(defun kindred-test-git (&rest arguments)
  "Run git with ARGUMENTS."
  (apply #'process-lines "git" "-c" "user.name=Test" "-c" "user.email=test@example.invalid" arguments))

(defconst kindred-test-start (car (kindred-test-git "rev-parse" "HEAD")))

(defmacro kindred-test-with-file (file &rest body)
  "Run BODY in a buffer of FILE, then drop all buffers, edits and commits."
  (declare (indent 1))
  `(let ((kindred--wanted nil))
     (unwind-protect (save-current-buffer
                       (switch-to-buffer (find-file-noselect ,file))
                       ,@body)
       (dolist (buffer (seq-filter #'buffer-file-name (buffer-list)))
         (with-current-buffer buffer
           (set-buffer-modified-p nil)
           (kill-buffer)))
       (kindred-test-git "reset" "--hard" kindred-test-start)
       (kindred-test-git "clean" "-fd"))))

(defun kindred-test-eventually (get want)
  "Wait until the function GET returns WANT."
  (let ((deadline (+ (float-time) kindred-test-patience)))
    (while (and (not (equal (funcall get) want)) (< (float-time) deadline))
      (accept-process-output nil 0.05)))
  (should (equal (funcall get) want)))

(defun kindred-test-findings (type)
  "Return the Flymake diagnostics of TYPE, whatever the narrowing."
  (kindred--widened
    (seq-filter (lambda (diagnostic) (eq (flymake-diagnostic-type diagnostic) type)) (flymake-diagnostics))))

(defun kindred-test-await (type lines)
  "Wait until the diagnostics of TYPE are on LINES, and return the first."
  (kindred-test-eventually
   (lambda ()
     (mapcar (lambda (diagnostic) (line-number-at-pos (flymake-diagnostic-beg diagnostic) t)) (kindred-test-findings type)))
   lines)
  (car (kindred-test-findings type)))

(defun kindred-test-line-start (line)
  "Return the position where LINE starts."
  (save-excursion (goto-char (point-min)) (line-beginning-position line)))

(defun kindred-test-here ()
  "Return the buffer and the line that the user is at."
  (with-current-buffer (window-buffer)
    (list (buffer-name) (line-number-at-pos nil t))))

(defun kindred-test-replace (old new)
  "Replace the first OLD in this buffer with NEW."
  (goto-char (point-min))
  (search-forward old)
  (replace-match new t t))

(defun kindred-test-drift ()
  "Change this buffer but not its twin, and return the warning."
  (kindred-test-replace "Quantity <" "Quantity <=")
  (kindred-test-await :warning '(9)))

(defun kindred-test-choose (prefix &optional meanwhile)
  "Perform the action that starts with PREFIX; call MEANWHILE while choosing."
  (let ((completing-read-function
         (lambda (_prompt titles &rest _)
           (when meanwhile
             (funcall meanwhile))
           (car (all-completions prefix titles)))))
    (call-interactively #'kindred-actions)))

(defun kindred-test-words (face)
  "Return the runs of this buffer that have FACE over another."
  (cl-loop for start = (point-min) then end
           for end = (next-single-property-change start 'face)
           while end
           when (eq (car-safe (get-text-property start 'face)) face)
           collect (buffer-substring-no-properties start end)))

(ert-deftest kindred-compiles-without-warnings ()
  (dolist (source (directory-files (file-name-directory (locate-library "kindred")) t "\\.el\\'"))
    (unless (string-match-p "-\\(autoloads\\|pkg\\)\\.el\\'" source)
      (should (file-exists-p (concat source "c"))))))

(ert-deftest kindred-names-a-copy-until-it-is-turned-off ()
  (kindred-test-with-file "orders.go"
    (kindred-ensure)
    (should (string-match-p "invoices\\.go:6" (flymake-diagnostic-text (kindred-test-await :note '(6)))))
    (let ((server kindred--server))
      (kindred-mode -1)
      (should-not (or flymake-mode (flymake-diagnostics)))
      (kindred-test-eventually (lambda () (jsonrpc-running-p server)) nil))))

(defvar kindred-test-checked nil
  "Whether `kindred-test-backend' has run.")

(defun kindred-test-backend (report-function &rest _)
  "Stand in for a major mode's backend, and tell REPORT-FUNCTION of nothing."
  (setq kindred-test-checked t)
  (funcall report-function nil))

(ert-deftest kindred-starts-no-other-backend-until-the-user-does ()
  (dolist (local '(t nil))
    (kindred-test-with-file "orders.go"
      (setq kindred-test-checked nil)
      (add-hook 'flymake-diagnostic-functions #'kindred-test-backend nil local)
      (unwind-protect
          (let ((before (copy-sequence flymake-diagnostic-functions)))
            (kindred-mode)
            (kindred-test-await :note '(6))
            (kindred-mode -1)
            (should (equal flymake-diagnostic-functions before))
            (kindred-mode)
            (kindred-test-start-eglot)
            (kindred-test-stop-eglot)
            (kindred-test-drift)
            (should-not kindred-test-checked)
            (flymake-mode 1)
            (should kindred-test-checked)
            (kindred-test-await :warning '(9))
            (kindred-mode -1)
            (should flymake-mode))
        (remove-hook 'flymake-diagnostic-functions #'kindred-test-backend)))))

(ert-deftest kindred-starts-for-the-project-and-mode ()
  (kindred-test-with-file "orders.go"
    (let ((before (find-file-noselect "banner.go")))
      (kindred)
      (should (equal (mapcar (lambda (buffer) (buffer-local-value 'kindred-mode buffer))
                             (list before (find-file-noselect "invoices.go") (find-file-noselect "go.mod")))
                     '(t t nil))))))

(ert-deftest kindred-mends-a-missed-twin-and-shows-it ()
  (kindred-test-with-file "orders.go"
    (kindred-mode)
    (should (string-match-p "invoices\\.go:9" (flymake-diagnostic-text (kindred-test-drift))))
    (kindred-fix)
    (should (equal (kindred-test-here) '("invoices.go" 9)))
    (should (and (looking-at-p "if item.Quantity <= 0") (buffer-modified-p)))
    (with-current-buffer "orders.go"
      (kindred-test-await :warning nil))
    (undo-boundary)
    (undo)
    (should (equal (kindred-test-here) '("invoices.go" 9)))
    (should-not (buffer-modified-p))))

(ert-deftest kindred-takes-saved-text-for-finished ()
  (kindred-test-with-file "orders.go"
    (kindred-mode)
    (kindred-test-replace "Quantity < 0" "Quantity <= 0 ||")
    (kindred--request :kindred/stats '(:wait t))
    (should-not (kindred--actions "Dismiss"))
    (save-buffer)
    (kindred-test-await :warning '(9))))

(ert-deftest kindred-refuses-a-twin-that-the-server-has-not-seen ()
  (kindred-test-with-file "orders.go"
    (kindred-mode)
    (let* ((twin (find-file-noselect "invoices.go"))
           (before (with-current-buffer twin
                     (insert "// Not saved.\n\n")
                     (buffer-string))))
      (kindred-test-drift)
      (should (string-match-p "Nothing was changed: invoices.go .*Save" (cadr (should-error (kindred-fix) :type 'user-error))))
      (should (equal (with-current-buffer twin (buffer-string)) before)))))

(ert-deftest kindred-reverts-a-hunk-unless-it-changes-meanwhile ()
  (kindred-test-with-file "banner.go"
    (kindred-mode)
    (let ((original (buffer-string)))
      (kindred-test-replace "today" "tomorrow")
      (should-error (kindred-test-choose "Revert" (lambda () (insert "!"))) :type 'user-error)
      (should (string-match-p "tomorrow!" (buffer-string)))
      (kindred-test-choose "Revert")
      (should (equal (buffer-string) original)))))

(ert-deftest kindred-mends-narrowed-buffers-with-crlf-and-wide-characters ()
  (let ((twin "fäktur 🎉 #1.go")
        (coding-system-for-write 'utf-8-dos))
    (rename-file "invoices.go" twin)
    (dolist (file (list "orders.go" twin))
      (with-temp-file file
        (insert-file-contents file)
        (kindred-test-replace "Quantity < 0 {" "Quantity < 0 && item.Name != \"🎉é\" {")))
    (kindred-test-git "add" "-A")
    (kindred-test-git "commit" "-m" "Use CRLF")
    (setq coding-system-for-write nil)
    (kindred-test-with-file "orders.go"
      (kindred-mode)
      (with-current-buffer (find-file-noselect twin)
        (narrow-to-region (kindred-test-line-start 15) (point-max)))
      (narrow-to-region (kindred-test-line-start 8) (kindred-test-line-start 12))
      (let ((warning (kindred-test-drift)))
        (should (equal (buffer-substring (flymake-diagnostic-beg warning) (flymake-diagnostic-end warning))
                       "if item.Quantity <= 0 && item.Name != \"🎉é\" {")))
      (kindred-fix)
      (should (equal (kindred-test-here) (list twin 9)))
      (save-buffer)
      (should (equal (kindred-test-git "diff" "--shortstat") '(" 1 file changed, 1 insertion(+), 1 deletion(-)")))
      (with-temp-buffer
        (let ((coding-system-for-read 'utf-8-unix))
          (insert-file-contents twin))
        (should (search-forward "Items {\r\n\t\tif item.Quantity <= 0 && item.Name != \"🎉é\" {\r\n\t\t\treturn"))))))

(ert-deftest kindred-takes-stray-bytes-and-carriage-returns ()
  (kindred-test-with-file "orders.go"
    (kindred-test-replace "in cents" (concat "in\rcents " (string (unibyte-char-to-multibyte #xff))))
    (kindred-mode)
    (kindred-test-await :note '(6))))

(ert-deftest kindred-dismisses-a-missed-twin ()
  (kindred-test-with-file "orders.go"
    (kindred)
    (kindred-test-drift)
    (kindred-dismiss)
    (kindred-test-await :warning nil)
    (should (file-exists-p ".kindred-dismissed"))))

(ert-deftest kindred-goes-to-the-twin-or-to-a-copy ()
  (kindred-test-with-file "orders.go"
    (kindred)
    (kindred-test-drift)
    (kindred-goto-twin)
    (should (equal (kindred-test-here) '("invoices.go" 9)))
    (goto-char (kindred-test-line-start 16))
    (kindred-test-await :note '(6))
    (kindred-goto-twin)
    (should (equal (kindred-test-here) '("orders.go" 6)))))

(ert-deftest kindred-compares-a-copy ()
  (kindred-test-with-file "orders.go"
    (kindred)
    (kindred-test-await :note '(6))
    (goto-char (kindred-test-line-start 12))
    (kindred-compare)
    (should (equal (car (kindred-test-words 'diff-refine-removed)) "InvoiceTotal"))
    (should (equal (car (kindred-test-words 'diff-refine-added)) "OrderTotal"))
    (kindred-diff-next)
    (kindred-diff-visit)
    (should (equal (kindred-test-here) '("invoices.go" 8)))))

(ert-deftest kindred-shows-the-diff-against-the-base ()
  (kindred-test-with-file "banner.go"
    (kindred)
    (kindred-test-replace "today" "tomorrow")
    (kindred-test-replace "shopping" "browsing")
    (should (string-match-p "no-such-branch" (cadr (should-error (kindred-diff "no-such-branch") :type 'user-error))))
    (kindred-diff)
    (should (equal (kindred-test-words 'diff-refine-removed) '("today" "shopping")))
    (should (equal (kindred-test-words 'diff-refine-added) '("tomorrow" "browsing")))
    (should (equal (mapcar #'string-to-number (cddr (split-string (buffer-string) "\n" t)))
                   '(0 2 3 4 5 5 6 7 8 0 21 22 23 24 24)))
    (should-error (kindred-diff-visit) :type 'user-error)
    (forward-line)
    (kindred-diff-visit)
    (should (equal (kindred-test-here) '("banner.go" 5)))))

(ert-deftest kindred-lists-copies-and-code-like-the-region ()
  (kindred-test-with-file "orders.go"
    (kindred)
    (save-current-buffer
      (kindred-find-similar (kindred-test-line-start 8) (kindred-test-line-start 19)))
    (with-current-buffer "*xref*"
      (should (string-match-p "invoices\\.go\n *8:.*11 lines, [0-9]+% alike" (buffer-string))))
    (goto-char (kindred-test-line-start 12))
    (kindred-copies)
    (with-current-buffer "*xref*"
      (should (string-match-p "invoices\\.go\n *6:.*InvoiceTotal" (buffer-string))))))

(defun kindred-test-start-eglot ()
  "Start Eglot.  A second kindred-lsp stands in for the language's own server."
  (let ((eglot-server-programs '((kindred-test-mode "kindred-lsp"))))
    (call-interactively #'eglot))
  (kindred-test-await 'eglot-note '(6)))

(defun kindred-test-stop-eglot ()
  "Stop Eglot."
  (eglot-shutdown (eglot-current-server) nil kindred-test-patience)
  (kindred-test-await 'eglot-note nil))

(ert-deftest kindred-stays-when-eglot-comes-and-goes ()
  (kindred-test-with-file "orders.go"
    (kindred)
    (kindred-test-await :note '(6))
    (kindred-test-start-eglot)
    (kindred-test-drift)
    (kindred-test-stop-eglot)
    (kindred-test-replace "<=" "<")
    (kindred-test-await :warning nil)
    (kindred-test-await :note '(6))))

(ert-deftest kindred-comes-and-goes-beside-eglot ()
  (kindred-test-with-file "orders.go"
    (kindred-test-start-eglot)
    (kindred-mode)
    (kindred-test-await :note '(6))
    (kindred-mode -1)
    (kindred-test-await :note nil)
    (kindred-test-await 'eglot-note '(6))
    (kindred-mode)
    (kindred-test-stop-eglot)
    (kindred-test-drift)))

(ert-deftest kindred-follows-a-reload-a-new-name-and-a-restart ()
  (kindred-test-with-file "orders.go"
    (kindred)
    (kindred-test-drift)
    (revert-buffer t t)
    (kindred-test-await :warning nil)
    (kindred-test-await :note '(6))
    (kill-process (jsonrpc--process kindred--server))
    (kindred-test-await :note nil)
    (kindred-restart)
    (kindred-test-await :note '(6))
    (write-file "receipts.go")
    (kindred-test-eventually (lambda () (mapcar (lambda (note) (and (string-match-p "orders\\.go" (flymake-diagnostic-text note)) t))
                                                (kindred-test-findings :note)))
                             '(t))))

(ert-deftest kindred-sends-its-settings-or-those-for-eglot ()
  (dolist (setting '((kindred-settings . (:diff (:base "index")))
                     (eglot-workspace-configuration . (:kindred (:diff (:base "index"))))))
    (kindred-test-with-file "banner.go"
      (set (make-local-variable (car setting)) (cdr setting))
      (kindred)
      (should (equal (kindred-diff) "No changes against index")))))

(ert-deftest kindred-never-makes-the-home-folder-a-root ()
  (let ((default-directory (expand-file-name "~/")))
    (kindred-test-git "init"))
  (with-temp-buffer
    (setq default-directory (expand-file-name "~/"))
    (let ((buffer-file-name (expand-file-name "notes.go")))
      (should-not (kindred--root)))))

(ert-deftest kindred-says-what-is-missing ()
  (kindred-test-with-file "orders.go"
    (let ((kindred-program "no-such-server"))
      (should (string-match-p "no-such-server was not found.*go install" (cadr (should-error (kindred))))))
    (should-not kindred-mode)
    (should (string-match-p "not running" (cadr (should-error (kindred-find-similar 1 2)))))
    (kindred)
    (should (string-match-p "No fix is offered" (cadr (should-error (kindred-fix)))))))

;;; kindred-test.el ends here
