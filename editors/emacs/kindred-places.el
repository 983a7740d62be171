;;; kindred-places.el --- Finds, lists and visits copies  -*- lexical-binding: t; -*-

;;; Commentary:

;; A place is a run of whole lines in a file, as docs/protocol.md describes.

;;; Code:

(require 'kindred-document)
(require 'subr-x)
(require 'xref)

(defcustom kindred-find-timeout 120
  "How many seconds `kindred-find-similar' waits; it needs the whole index."
  :type 'number
  :group 'kindred)

(defun kindred--title (place)
  "Return PLACE's file, lines and name."
  (string-trim-right (format "%s:%d-%d %s" (file-relative-name (kindred--path (plist-get place :uri)))
                             (1+ (kindred--line place :start)) (1+ (kindred--line place :end))
                             (or (plist-get place :name) ""))))

(defun kindred--at (uri line)
  "Return LINE, from 0, of the file at URI, as its name and number."
  (format "%s:%d" (file-relative-name (kindred--path uri)) (1+ line)))

(defun kindred--choose (prompt choices title)
  "Return the only one of CHOICES, or ask with PROMPT and each one's TITLE."
  (if (cdr choices)
      (let ((by-title (mapcar (lambda (choice) (cons (funcall title choice) choice)) choices)))
        (cdr (assoc (completing-read prompt by-title nil t nil nil (caar by-title)) by-title)))
    (car choices)))

(defun kindred--visit (uri line)
  "Go to LINE, from 0, of the file at URI; in another window if it is another file."
  (let ((buffer (find-file-noselect (kindred--path uri))))
    (xref-push-marker-stack)
    (unless (eq buffer (current-buffer))
      (pop-to-buffer buffer t))
    (let ((target (kindred--point (list :line line :character 0))))
      (unless (<= (point-min) target (point-max))
        (widen))
      (goto-char target)
      (back-to-indentation))))

(defun kindred--xref (place)
  "Return an xref item for PLACE."
  (let ((first (kindred--line place :start))
        (name (plist-get place :name)))
    (xref-make (format "%s%d lines, %d%% alike"
                       (if name (concat name ": ") "")
                       (1+ (- (kindred--line place :end) first))
                       (+ (* 100 (plist-get place :similarity)) 1e-9))
               (xref-make-file-location (kindred--path (plist-get place :uri)) (1+ first) 0))))

(defun kindred--list (places)
  "List PLACES in an xref buffer."
  (let ((items (mapcar #'kindred--xref places)))
    (xref-push-marker-stack)
    (funcall xref-show-xrefs-function (lambda () items) `((window . ,(selected-window))))))

(defun kindred--unit-at-point ()
  "Return the innermost function or block around point that has copies."
  (let ((line (plist-get (kindred--position (point)) :line)))
    (or (cl-find-if (lambda (unit) (<= (kindred--line unit :start) line (kindred--line unit :end)))
                    (plist-get (kindred--request :kindred/copies nil) :units)
                    :from-end t)
        (user-error "The code at point has no near-copies"))))

(defun kindred--find (range)
  "List the places most like RANGE of this buffer."
  (let ((matches (plist-get (kindred--request :kindred/find (list :range range) kindred-find-timeout) :matches)))
    (if (> (length matches) 0)
        (kindred--list matches)
      (message "Nothing in the project is like the region"))))

;;;###autoload
(defun kindred-copies ()
  "List the copies of the code at point."
  (interactive)
  (kindred--list (plist-get (kindred--unit-at-point) :copies)))

;;;###autoload
(defun kindred-find-similar (start end)
  "List the places in the project most like the region from START to END."
  (interactive (if (use-region-p)
                   (list (region-beginning) (region-end))
                 (user-error "Select the code to look for")))
  (kindred--find (kindred--range start end)))

(provide 'kindred-places)
;;; kindred-places.el ends here
