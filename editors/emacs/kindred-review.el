;;; kindred-review.el --- Reviews a whole branch in one buffer  -*- lexical-binding: t; -*-

;;; Commentary:

;; The server keeps the marks and the notes, and says when the change differs.

;;; Code:

(require 'kindred-change)

(defconst kindred--open-files 50
  "How many unread files show their hunks unasked.  Each costs a request.")

(defvar-local kindred--review-root nil)

(defvar-local kindred--review-base nil)

(defvar-local kindred--opened nil
  "The keys of the repeats and files that the user has asked to see in full.")

(defvar-local kindred--redraw-timer nil)

(defvar kindred--asking nil
  "Whether a review waits for the server, during which timers run.")

(defvar kindred-review-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "RET") #'kindred-diff-visit)
    (define-key map (kbd "TAB") #'kindred-review-toggle)
    (define-key map "n" #'kindred-review-next)
    (define-key map "p" #'kindred-review-previous)
    (define-key map "r" #'kindred-review-mark)
    (define-key map "R" #'kindred-review-mark-file)
    (define-key map "c" #'kindred-review-note)
    (define-key map "x" #'kindred-review-resolve)
    (define-key map "+" #'kindred-review-stage)
    (define-key map "-" #'kindred-review-unstage)
    (define-key map "q" #'kill-current-buffer)
    map))

(define-derived-mode kindred-review-mode special-mode "Kindred review"
  "Major mode for the review of a branch."
  (setq header-line-format "n p next, previous; r R read; c note; x resolve; + - stage; TAB in full; RET open; q end")
  (setq buffer-undo-list t)
  (setq-local revert-buffer-function (lambda (&rest _) (kindred--redraw)))
  (add-hook 'kill-buffer-hook #'kindred--end-review nil t))

(defun kindred--ask (method params)
  "Return the answer of this review's server to METHOD with PARAMS.
A server that has started anew is first told of the base."
  (let ((kindred--asking t)
        (server (kindred--server-for kindred--review-root)))
    (unless (eq server kindred--held-server)
      (setq kindred--held-server server)
      (kindred--call server :kindred/base (list :base kindred--review-base)))
    (kindred--sync)
    (kindred--call server method params)))

(defun kindred--ask-diff (uri)
  "Return the diff of the file at URI."
  (kindred--ask :kindred/diff (list :textDocument (list :uri uri))))

(defun kindred--end-review ()
  "Give the base back to the settings, and let the server go."
  (when-let* ((server kindred--held-server))
    (setq kindred--held-server nil)
    (when (jsonrpc-running-p server)
      (jsonrpc-async-request server :kindred/base '(:base "") :success-fn #'ignore :error-fn #'ignore))
    (kindred--release server)))

(defun kindred--sections ()
  "Return this buffer's sections, each after its start in a cons."
  (cl-loop for start = (point-min) then (next-single-property-change start 'kindred-section)
           while start
           for section = (get-text-property start 'kindred-section)
           when section collect (cons start section)))

(defun kindred--section-at-point ()
  "Return the section at point."
  (or (get-text-property (point) 'kindred-section) (user-error "Point is on no change")))

(defun kindred--start-of (key)
  "Return where the section with KEY starts, or nil."
  (car (cl-find key (kindred--sections) :key (lambda (pair) (kindred--section-key (cdr pair))) :test #'equal)))

(defun kindred--shown-diffs (change)
  "Return the diffs of the files of CHANGE that show hunks, as an alist by URI."
  (cl-loop with room = kindred--open-files
           for file across (plist-get change :files)
           for uri = (plist-get file :uri)
           for unread = (not (or (kindred--true-p file :read) (kindred--only-repeats-p file)))
           when (and (not (or (kindred--true-p file :binary) (kindred--true-p file :special)))
                     (or (member uri kindred--opened) (and unread (>= (cl-decf room) 0))))
           ;; One file without a base must not hide the others; its heading stays.
           collect (cons uri (condition-case problem (kindred--ask-diff uri)
                               (user-error (message "%s" (error-message-string problem)) nil)))))

(defun kindred--redraw ()
  "Fetch the change and draw it, with point in the same section or file."
  (let* ((change (kindred--ask :kindred/change (make-hash-table)))
         (diffs (kindred--shown-diffs change))
         (section (get-text-property (point) 'kindred-section))
         (key (and section (kindred--section-key section)))
         (offset (and key (count-lines (kindred--start-of key) (line-beginning-position))))
         (line (line-number-at-pos))
         (window (get-buffer-window))
         (height (and window (count-lines (window-start window) (line-beginning-position))))
         (inhibit-read-only t))
    (erase-buffer)
    (kindred--insert-change change diffs kindred--opened)
    (let ((same (and key (kindred--start-of key)))
          (heading (and (consp key) (kindred--start-of (car key)))))
      (goto-char (or same heading (point-min)))
      (forward-line (cond (same offset) (heading 0) (t (1- line))))
      (when (and same (not (eq (get-text-property (point) 'kindred-section) (get-text-property same 'kindred-section))))
        (goto-char same)))
    (when window
      (set-window-point window (point))
      (set-window-start window (line-beginning-position (- 1 height)) t))))

(defun kindred--redraw-soon (buffer)
  "Draw BUFFER anew, once no request of a review is under way."
  (with-current-buffer buffer
    (when kindred--redraw-timer
      (cancel-timer kindred--redraw-timer))
    (setq kindred--redraw-timer (run-with-timer kindred--sync-delay nil #'kindred--redraw-if-idle buffer))))

(defun kindred--redraw-if-idle (buffer)
  "Draw BUFFER anew, now or later, unless it has gone."
  (cond ((not (buffer-live-p buffer)))
        (kindred--asking (kindred--redraw-soon buffer))
        (t (with-current-buffer buffer
             (with-demoted-errors "%S" (kindred--redraw))))))

(defun kindred--follow-change (server)
  "Bring the review that holds SERVER up to date."
  (mapc #'kindred--redraw-soon (kindred--holders server)))

(add-hook 'kindred--change-functions #'kindred--follow-change)

(defun kindred--stops (&optional unread)
  "Return where the changes start; with UNREAD, only those left to read."
  (cl-loop for (start . section) in (kindred--sections)
           when (and (kindred--section-stop section) (not (and unread (kindred--section-read section))))
           collect start))

(defun kindred-review-next ()
  "Go to the next change, in this file or another."
  (interactive)
  (goto-char (or (cl-find (point) (kindred--stops) :test #'<) (user-error "No later change"))))

(defun kindred-review-previous ()
  "Go to the previous change, in this file or another."
  (interactive)
  (goto-char (or (cl-find (point) (kindred--stops) :test #'> :from-end t) (user-error "No earlier change"))))

(defun kindred-review-toggle ()
  "Show all places of this repeat or all hunks of this file, or no longer."
  (interactive)
  (let* ((key (kindred--section-key (kindred--section-at-point)))
         (owner (if (consp key) (car key) key)))
    (setq kindred--opened (if (member owner kindred--opened) (delete owner kindred--opened) (cons owner kindred--opened)))
    (kindred--redraw)))

(defun kindred--write (method section undo)
  "Send METHOD with UNDO for SECTION, unless its file is no longer as drawn."
  (let ((part (or (kindred--section-part section) (user-error "Point is on no change")))
        (hunks (kindred--section-hunks section)))
    (when (and hunks (not (equal hunks (plist-get (kindred--ask-diff (plist-get part :uri)) :hunks))))
      (kindred--redraw)
      (user-error "Nothing was done: the file has changed since it was drawn"))
    (kindred--ask method (append part (list :undo (if undo t :json-false))))
    (kindred--redraw)))

(defun kindred-review-mark ()
  "Mark the hunk, file or repeat at point as read and go on, or as unread."
  (interactive)
  (let* ((section (kindred--section-at-point))
         (read (kindred--section-read section)))
    (kindred--write :kindred/mark section read)
    (unless read
      (let ((unread (kindred--stops t)))
        ;; The first line counts what is read.
        (goto-char (or (cl-find (point) unread :test #'<) (car unread) (point-min)))))))

(defun kindred-review-mark-file ()
  "Mark the file at point as read and go on, or as unread."
  (interactive)
  (let ((file (or (kindred--section-file (kindred--section-at-point)) (user-error "Point is in no file"))))
    (goto-char (kindred--start-of (plist-get file :uri)))
    (kindred-review-mark)))

(defun kindred-review-stage ()
  "Stage the hunk, file or repeat at point."
  (interactive)
  (kindred--write :kindred/stage (kindred--section-at-point) nil)
  (message "Staged"))

(defun kindred-review-unstage ()
  "Unstage the hunk, file or repeat at point."
  (interactive)
  (kindred--write :kindred/stage (kindred--section-at-point) t)
  (message "Unstaged"))

(defun kindred--noted-lines ()
  "Return the URI and the range of the line at point, or of the region's."
  (let* ((ends (if (use-region-p) (list (region-beginning) (1- (region-end))) (list (point) (point))))
         (first (get-text-property (car ends) 'kindred-place))
         (last (get-text-property (cadr ends) 'kindred-place)))
    (unless (and first (equal (car first) (car last)))
      (user-error "A note needs lines of one file's new text"))
    (list :uri (car first) :range (kindred--line-range (cadr first) (cadr last)))))

(defun kindred-review-note (place text)
  "Make a note with TEXT on PLACE: the line at point, or those of the region."
  (interactive (list (kindred--noted-lines) (read-string "Note: ")))
  (kindred--ask :kindred/note (append place (list :text text)))
  (kindred--redraw))

(defun kindred-review-resolve ()
  "Resolve the note at point, or open it again."
  (interactive)
  (let ((note (or (kindred--section-note (kindred--section-at-point)) (user-error "Point is on no note"))))
    (kindred--ask :kindred/resolve (list :id (plist-get note :id) :undo (plist-get note :resolved)))
    (kindred--redraw)))

;;;###autoload
(defun kindred-review (&optional base)
  "Review this branch from where it left the default branch, or against BASE.
With a prefix argument, ask for the base, such as main... or HEAD~3."
  (interactive (list (and current-prefix-arg (read-string "Base: "))))
  (let* ((root (or (kindred--root) (user-error "This buffer is in no project")))
         (name (format "*kindred review: %s*" (abbreviate-file-name root)))
         (known (get-buffer name))
         (drawn nil))
    (with-current-buffer (get-buffer-create name)
      (unless known
        (kindred-review-mode)
        (setq default-directory root kindred--review-root root kindred--review-base (or base "...")))
      (unwind-protect
          (progn
            (when (and known base)
              (kindred--ask :kindred/base (list :base base))
              (setq kindred--review-base base))
            (kindred--redraw)
            (setq drawn t))
        (unless (or drawn known)
          (kill-buffer))))
    (pop-to-buffer-same-window name)
    (unless known
      (goto-char (or (car (kindred--stops t)) (point-min))))))

(provide 'kindred-review)
;;; kindred-review.el ends here
