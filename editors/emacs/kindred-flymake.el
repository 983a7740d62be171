;;; kindred-flymake.el --- Shows Kindred's findings in Flymake  -*- lexical-binding: t; -*-

;;; Commentary:

;; The server sends findings when it has them, so the backend keeps
;; Flymake's report function, and may call it many times.

;;; Code:

(require 'flymake)
(require 'kindred-document)

(defvar-local kindred--published nil
  "The parameters of the last publishDiagnostics for this buffer.")

(defvar-local kindred--report-function nil)

(defvar-local kindred--started-flymake nil
  "Whether Flymake is on only because of Kindred.")

(defvar-local kindred--idle-backends nil
  "The backends that wait until the user turns Flymake on.")

(defun kindred--flymake-diagnostic (finding)
  "Return Flymake's form of the server's FINDING."
  (let ((range (plist-get finding :range)))
    (flymake-make-diagnostic (current-buffer)
                             (kindred--point (plist-get range :start))
                             (kindred--point (plist-get range :end))
                             (if (eql (plist-get finding :severity) 2) :warning :note)
                             (concat "kindred: " (plist-get finding :message)))))

(defun kindred--report (findings)
  "Make FINDINGS all that Flymake shows for Kindred in this buffer."
  (when (and flymake-mode kindred--report-function)
    (kindred--widened
      (funcall kindred--report-function (mapcar #'kindred--flymake-diagnostic findings)
               :region (cons (point-min) (point-max))))))

(defun kindred--report-published ()
  "Report the last findings, unless the text has changed since."
  (when (eql (plist-get kindred--published :version) (buffer-chars-modified-tick))
    (kindred--report (plist-get kindred--published :diagnostics))))

(defun kindred-flymake-backend (report-function &rest _)
  "Give Kindred's findings to Flymake's REPORT-FUNCTION."
  (setq kindred--report-function report-function)
  (if (not kindred--server)
      (kindred--report nil)
    (kindred--sync)
    (kindred--report-published)))

(defun kindred--on-diagnostics (server params)
  "Show what SERVER has published in PARAMS."
  (let ((path (kindred--path (plist-get params :uri))))
    (dolist (buffer (kindred--buffers server))
      (with-current-buffer buffer
        (when (equal path (kindred--path kindred--document-uri))
          (setq kindred--published params)
          (kindred--report-published))))))

(add-hook 'kindred--diagnostics-functions #'kindred--on-diagnostics)

(defun kindred--rejoin-flymake ()
  "Be one of Flymake's backends again.
Eglot replaces them all when it starts and when it stops, and
turning Flymake on voids the report function."
  (setq kindred--report-function nil)
  (add-hook 'flymake-diagnostic-functions #'kindred-flymake-backend nil t)
  (when flymake-mode
    (flymake-start)))

(defun kindred--eglot-p ()
  "Tell whether Eglot manages this buffer, and so Flymake's backends."
  (and (fboundp 'eglot-managed-p) (eglot-managed-p)))

(defun kindred--start-flymake ()
  "Turn Flymake on for Kindred alone.
The user has not asked for the other backends, and some of them run
the file's code, or the Makefile beside it."
  (let ((others (if (local-variable-p 'flymake-diagnostic-functions) flymake-diagnostic-functions '(t))))
    (setq-local flymake-diagnostic-functions nil)
    (flymake-mode 1)
    (setq kindred--started-flymake t)
    (setq kindred--idle-backends (remq #'kindred-flymake-backend (append kindred--idle-backends others)))))

(defun kindred--release-flymake ()
  "Give Flymake its other backends back, unless Eglot has replaced them."
  (setq kindred--started-flymake nil)
  (unless (kindred--eglot-p)
    (dolist (backend kindred--idle-backends)
      (add-hook 'flymake-diagnostic-functions backend t t))
    (setq kindred--idle-backends nil)))

(defun kindred--follow-flymake ()
  "Keep showing findings after Flymake was turned on or off.
If the user did that, it is theirs from now on."
  (when (and kindred--started-flymake (not (kindred--eglot-p)))
    (kindred--release-flymake))
  (kindred--rejoin-flymake))

(defun kindred--follow-eglot ()
  "Keep showing findings after Eglot has started or stopped in this buffer."
  (if flymake-mode
      (kindred--rejoin-flymake)
    (kindred--start-flymake)))

(defun kindred--join-flymake ()
  "Start showing findings in this buffer."
  (add-hook 'flymake-mode-hook #'kindred--follow-flymake nil t)
  (add-hook 'eglot-managed-mode-hook #'kindred--follow-eglot nil t)
  (kindred--follow-eglot))

(defun kindred--leave-flymake ()
  "Stop showing findings in this buffer."
  (kindred--report nil)
  (setq kindred--published nil)
  (remove-hook 'flymake-mode-hook #'kindred--follow-flymake t)
  (remove-hook 'eglot-managed-mode-hook #'kindred--follow-eglot t)
  (when (and kindred--started-flymake (not (kindred--eglot-p)))
    (flymake-mode -1))
  (kindred--release-flymake)
  (remove-hook 'flymake-diagnostic-functions #'kindred-flymake-backend t))

(provide 'kindred-flymake)
;;; kindred-flymake.el ends here
