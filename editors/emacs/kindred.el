;;; kindred.el --- Near-copies and missed twins, in Flymake  -*- lexical-binding: t; -*-

;; Version: 0.2.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: tools
;; URL: https://github.com/kindred-diff/kindred

;;; Commentary:

;; Kindred names the near-copies of the code you read, and warns when an
;; edit reaches one copy and misses its twin.  Start it with M-x kindred,
;; or add `kindred-ensure' to a mode's hook.  It has a connection of its
;; own, so it runs beside Eglot and the language's server.
;;
;; Its findings appear in Flymake.  On one, `kindred-fix' makes the same
;; change in the twin, `kindred-dismiss' dismisses it, `kindred-goto-twin'
;; goes there and `kindred-compare' shows how the two differ.
;; `kindred-review' shows all that a branch has changed.

;;; Code:

(require 'kindred-actions)
(require 'kindred-flymake)
(require 'kindred-review)

(defcustom kindred-max-file-size (* 2 1024 1024)
  "Kindred leaves buffers of more characters than this alone."
  :type 'integer
  :group 'kindred)

(defvar kindred--wanted nil
  "The pairs of a root and a major mode that the command `kindred' was run in.")

(defvar kindred-mode-map (make-sparse-keymap)
  "The keys of `kindred-mode'.  It binds none itself.")

(defun kindred--unfit ()
  "Say why Kindred cannot follow this buffer, or return nil."
  (cond ((not buffer-file-name) "Kindred needs a buffer that visits a file")
        ((file-remote-p buffer-file-name) "Kindred cannot read a remote project")
        ((> (buffer-size) kindred-max-file-size) "This buffer is larger than `kindred-max-file-size'")))

(defconst kindred--buffer-hooks
  '((kill-buffer-hook . kindred--close)
    (change-major-mode-hook . kindred--turn-off)
    (after-set-visited-file-name-hook . kindred--follow-rename)
    (after-save-hook . kindred--follow-save)))

;;;###autoload
(define-minor-mode kindred-mode
  "Show near-copies and missed twins in Flymake, beside any other server."
  :lighter " Kindred"
  :group 'kindred
  (cond
   ((not kindred-mode)
    (pcase-dolist (`(,hook . ,function) kindred--buffer-hooks)
      (remove-hook hook function t))
    (kindred--leave-flymake)
    (kindred--close))
   ((not kindred--server)
    (setq kindred-mode nil)             ; It stays off if either of the next two fails.
    (when (kindred--unfit)
      (user-error "%s" (kindred--unfit)))
    (kindred--open (kindred--server-for (kindred--root)))
    (setq kindred-mode t)
    (pcase-dolist (`(,hook . ,function) kindred--buffer-hooks)
      (add-hook hook function nil t))
    (kindred--join-flymake))))

(defun kindred--turn-off ()
  "Turn `kindred-mode' off."
  (kindred-mode -1))

(defun kindred--follow-rename ()
  "Open this buffer anew if it now visits another file."
  (unless (equal kindred--document-uri (and buffer-file-name (kindred--uri buffer-file-name)))
    (kindred-mode -1)
    (kindred-ensure)))

(defun kindred--follow-save ()
  "Tell the server of a save, after which it takes the text for finished."
  (kindred--follow-rename)
  (when kindred--server
    (kindred--sync)
    (kindred--notify :textDocument/didSave (list :textDocument (list :uri kindred--document-uri)))))

(defun kindred--follow-twin (server)
  "Let SERVER see this buffer, which it has just fixed, if it is of its root."
  (when (eq server (cdr (assoc (kindred--root) kindred--servers)))
    (kindred-ensure)))

(add-hook 'kindred--fixed-functions #'kindred--follow-twin)

(defun kindred--clear-findings (server)
  "Take away the findings of SERVER, which has ended."
  (dolist (buffer (kindred--buffers server))
    (with-current-buffer buffer
      (kindred--close)
      (setq kindred--published nil)
      (kindred--report nil))))

(add-hook 'kindred--exit-functions #'kindred--clear-findings)

;;;###autoload
(defun kindred-ensure ()
  "Turn on `kindred-mode' if this buffer is fit for it.  Meant for mode hooks."
  ;; An error here would keep the rest of the hook from running.
  (condition-case problem
      (unless (kindred--unfit)
        (kindred-mode 1))
    (error (message "%s" (error-message-string problem)))))

(defun kindred--ensure-if-wanted ()
  "Turn on `kindred-mode' if `kindred' was run for this project and major mode."
  (when (and (rassq major-mode kindred--wanted)
             (not (kindred--unfit))
             (member (cons (kindred--root) major-mode) kindred--wanted))
    (kindred-ensure)))

;;;###autoload
(defun kindred ()
  "Start Kindred for the buffers of this project and major mode."
  (interactive)
  (kindred-mode 1)
  (add-to-list 'kindred--wanted (cons (kindred--root) major-mode))
  (add-hook 'after-change-major-mode-hook #'kindred--ensure-if-wanted)
  (dolist (buffer (buffer-list))
    (with-current-buffer buffer
      (kindred--ensure-if-wanted))))

;;;###autoload
(defun kindred-restart ()
  "Start Kindred's servers anew, with the current `kindred-settings'."
  (interactive)
  (let ((buffers (cl-remove-if-not (lambda (buffer) (buffer-local-value 'kindred-mode buffer)) (buffer-list))))
    (cl-flet ((in-each (step)
                (dolist (buffer buffers)
                  (with-current-buffer buffer
                    (funcall step)))))
      (in-each #'kindred--turn-off)
      (mapc #'kindred--stop (mapcar #'cdr kindred--servers)) ; A review keeps its server running.
      (in-each #'kindred-ensure))))

(provide 'kindred)
;;; kindred.el ends here
