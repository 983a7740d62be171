;;; kindred-actions.el --- Commands that act on a finding  -*- lexical-binding: t; -*-

;;; Commentary:

;; Each command picks from the server's code actions for the line at point.

;;; Code:

(require 'kindred-diff)
(require 'kindred-edit)

(defvar kindred--fixed-functions nil
  "Called in the twin's buffer after a fix, with the server that made it.")

(defun kindred--actions (prefix &optional start end)
  "Return the actions whose title has PREFIX, from START to END or at point."
  (let ((params (list :range (kindred--range (or start (point)) (or end (point)))
                      :context '(:diagnostics [] :triggerKind 1))))
    (cl-loop for action across (kindred--request :textDocument/codeAction params)
             when (string-prefix-p prefix (plist-get action :title))
             collect action)))

(defun kindred--arguments (action)
  "Return the arguments of ACTION's command, as a list."
  (append (plist-get (plist-get action :command) :arguments) nil))

(defun kindred--perform (action)
  "Make ACTION's edit, and then run its command."
  (when (plist-get action :edit)
    (kindred--apply-edit action))
  (let ((command (plist-get action :command))
        (arguments (kindred--arguments action))
        (server kindred--server))
    (pcase (plist-get command :command)
      ('nil nil)
      ("kindred.compare" (apply #'kindred--compare arguments))
      ("kindred.find" (kindred--find (plist-get (car arguments) :range)))
      ("kindred.show"
       (kindred--visit (plist-get (car arguments) :uri) (kindred--line (car arguments) :start))
       (run-hook-with-args 'kindred--fixed-functions server))
      (_ (kindred--request :workspace/executeCommand command))))
  (when (plist-get action :edit)
    (message "%s: done, not yet saved" (plist-get action :title))))

(defun kindred--perform-one (actions none)
  "Perform one of ACTIONS, or signal a `user-error' that says NONE."
  (kindred--perform (or (kindred--choose "Kindred: " actions (lambda (action) (plist-get action :title)))
                        (user-error "%s" none))))

(defun kindred--choose-twin (prompt)
  "Return the code at point and a twin or copy of it, asking with PROMPT."
  (let ((pairs (or (mapcar #'kindred--arguments (kindred--actions "Compare with"))
                   (let ((unit (kindred--unit-at-point)))
                     (mapcar (lambda (copy) (list unit copy)) (plist-get unit :copies))))))
    (kindred--choose prompt pairs (lambda (pair) (kindred--title (cadr pair))))))

;;;###autoload
(defun kindred-fix ()
  "Make the change on this line in its twin too, and show the twin.
At a place that a repeat has left, make its edit there, or at all."
  (interactive)
  (kindred--perform-one (kindred--actions "Make the same ")
                        "No fix is offered on this line; a warning that has none says why"))

;;;###autoload
(defun kindred-dismiss ()
  "Record in .kindred-dismissed that this line's twin needs no change."
  (interactive)
  (kindred--perform-one (kindred--actions "Dismiss the finding for") "There is no missed twin to dismiss on this line"))

;;;###autoload
(defun kindred-goto-twin ()
  "Go to the twin that misses this line's change, or to a copy of this code."
  (interactive)
  (let* ((twin (cadr (kindred--choose-twin "Go to: ")))
         (range (or (plist-get twin :selectionRange) (plist-get twin :range))))
    (kindred--visit (plist-get twin :uri) (plist-get (plist-get range :start) :line))))

;;;###autoload
(defun kindred-compare ()
  "Show how the code at point differs from its twin, or from a copy."
  (interactive)
  (apply #'kindred--compare (kindred--choose-twin "Compare with: ")))

;;;###autoload
(defun kindred-actions (&optional start end)
  "Choose from all that Kindred can do at point, or from START to END."
  (interactive (and (use-region-p) (list (region-beginning) (region-end))))
  (let* ((actions (or (kindred--actions "" start end) (user-error "Kindred has nothing to do here")))
         (titles (mapcar (lambda (action) (plist-get action :title)) actions))
         ;; It asks even if there is one action, which may be to revert the user's work.
         (title (completing-read "Kindred: " titles nil t nil nil (car titles))))
    (kindred--perform (nth (cl-position title titles :test #'equal) actions))))

(provide 'kindred-actions)
;;; kindred-actions.el ends here
