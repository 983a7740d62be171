;;; kindred-edit.el --- Applies the edits of Kindred's actions  -*- lexical-binding: t; -*-

;;; Commentary:

;; An edit lands only on the text that it was made for.  The server does
;; not see a buffer without `kindred-mode', and any buffer can change
;; while the user is choosing an action.

;;; Code:

(require 'kindred-document)

(defun kindred--buffer-of (uri)
  "Return a buffer that visits URI."
  (let ((path (kindred--path uri)))
    (or (find-buffer-visiting path) (find-file-noselect path))))

(defun kindred--with-lf (text)
  "Return TEXT with a line feed for each CRLF."
  (replace-regexp-in-string "\r\n" "\n" text t t))

(defun kindred--check (expected)
  "Signal a `user-error' unless the lines EXPECTED are there, and can be changed."
  (with-current-buffer (kindred--buffer-of (plist-get expected :uri))
    (when buffer-read-only
      (user-error "Nothing was changed: %s is read-only" (buffer-name)))
    (let* ((range (plist-get expected :range))
           (start (kindred--point (plist-get range :start)))
           (end (kindred--point (plist-get range :end)))
           (text (kindred--widened
                   (goto-char end)
                   ;; A last line without a line break may have grown.
                   (buffer-substring-no-properties start (if (bolp) end (line-end-position))))))
      (unless (equal (kindred--with-lf text) (plist-get expected :text))
        (user-error "Nothing was changed: %s is not as Kindred saw it.  %s, then try again"
                    (buffer-name) (if (buffer-modified-p) "Save that buffer" "Revert that buffer"))))))

(defun kindred--replace (edit)
  "Make the server's text EDIT in this buffer."
  (let* ((range (plist-get edit :range))
         (start (kindred--point (plist-get range :start)))
         (end (kindred--point (plist-get range :end)))
         (text (plist-get edit :newText))
         ;; Emacs writes the CRs of such a file itself.
         (dos (eql (coding-system-eol-type buffer-file-coding-system) 1)))
    (kindred--widened
      (goto-char start)
      (delete-region start end)
      (insert (if dos (kindred--with-lf text) text)))))

(defun kindred--start-undo-step (edit)
  "Begin a step whose undoing leaves point at the server's text EDIT.
In a twin that was loaded for the fix, point is still at the top."
  (kindred--widened
    (goto-char (kindred--point (plist-get (plist-get edit :range) :start)))
    (undo-boundary)))

(defun kindred--apply-edit (action)
  "Make all of ACTION's edit, or signal a `user-error' and make none."
  (mapc #'kindred--check
        (or (plist-get (plist-get action :data) :expected)
            (user-error "Nothing was changed: kindred-lsp is older than this package.  Install it again")))
  (cl-loop for change across (plist-get (plist-get action :edit) :documentChanges)
           do (with-current-buffer (kindred--buffer-of (plist-get (plist-get change :textDocument) :uri))
                (kindred--start-undo-step (aref (plist-get change :edits) 0))
                (atomic-change-group
                  ;; From the last, so that the positions of the others still hold.
                  (mapc #'kindred--replace (reverse (plist-get change :edits)))))))

(provide 'kindred-edit)
;;; kindred-edit.el ends here
