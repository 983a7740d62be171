;;; kindred-diff.el --- Shows Kindred's diff of two texts  -*- lexical-binding: t; -*-

;;; Commentary:

;; The view draws the server's alignment, with its changed words and moves.
;; `diff-mode' would work out words of its own, and knows no moves.

;;; Code:

(require 'diff-mode)
(require 'kindred-places)

(defconst kindred--context-lines 3
  "As many unchanged lines around a hunk as git shows.")

(cl-defstruct (kindred--side (:constructor kindred--side (title text first-line uri)) (:copier nil))
  "One of the two texts.  A revision has no URI."
  title text first-line uri)

(defvar kindred-diff-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "RET") #'kindred-diff-visit)
    (define-key map "n" #'kindred-diff-next)
    (define-key map "p" #'kindred-diff-previous)
    map))

(define-derived-mode kindred-diff-mode special-mode "Kindred diff"
  "Major mode for Kindred's view of a diff."
  (setq header-line-format "RET opens a line, n and p go between changes, q quits"))

(defun kindred-diff-visit ()
  "Go to this line in its file."
  (interactive)
  (apply #'kindred--visit (or (get-text-property (line-beginning-position) 'kindred-place)
                              (user-error "This line is in no file"))))

(defun kindred--hunk-starts ()
  "Return the points where the view's hunks start."
  (cl-loop for start = (text-property-any (if start (1+ start) (point-min)) (point-max) 'kindred-hunk t)
           while start collect start))

(defun kindred-diff-next ()
  "Go to the next change."
  (interactive)
  (goto-char (or (cl-find (point) (kindred--hunk-starts) :test #'<) (user-error "No later change"))))

(defun kindred-diff-previous ()
  "Go to the previous change."
  (interactive)
  (goto-char (or (cl-find (point) (kindred--hunk-starts) :test #'> :from-end t) (user-error "No earlier change"))))

(defun kindred--insert-row (side line sign text)
  "Insert TEXT, which is LINE of SIDE, after its number and SIGN."
  (let* ((in-file (+ (kindred--side-first-line side) line))
         (uri (kindred--side-uri side))
         (margin (propertize (format "%5d %s " (1+ in-file) sign) 'face 'shadow)))
    (insert (propertize (concat margin text "\n") 'kindred-place (and uri (list uri in-file))))))

(defun kindred--insert-changed (side lines sign face word-face notes)
  "Insert SIDE's changed LINES with SIGN, in FACE and WORD-FACE.
Lines that were only moved or reformatted are drawn as context.
NOTES is an alist of remarks by line."
  (cl-loop for line across lines
           for needs-reading = (member (plist-get line :class) '("new" "removed" "edited"))
           for text = (propertize (plist-get line :text) 'face (if needs-reading face 'diff-context))
           for above = nil then elsewhere
           for elsewhere = (plist-get line :elsewhere)
           for note = (if (and elsewhere (not (equal (plist-get elsewhere :uri) (plist-get above :uri))))
                          (concat (if (equal sign "-") "moved to " "moved from ")
                                  (kindred--at (plist-get elsewhere :uri) (plist-get elsewhere :line)))
                        (alist-get (plist-get line :line) notes))
           do (cl-loop for span across (plist-get line :spans)
                       do (add-face-text-property (kindred--column-index text (aref span 0))
                                                  (kindred--column-index text (aref span 1))
                                                  word-face nil text))
           do (kindred--insert-row side (plist-get line :line) sign
                                   (concat text (and note (propertize (concat "  " note) 'face 'shadow))))))

(defun kindred--insert-unchanged (side lines from to context)
  "Insert the LINES of SIDE from FROM up to TO.
Leave out those further than CONTEXT from a change, unless it is nil."
  (let* ((head-end (cond ((not context) to) ((= from 0) 0) (t (min to (+ from context)))))
         (tail-start (if (or (not context) (= to (length lines))) to (max head-end (- to context)))))
    (cl-loop for line from from below head-end
             do (kindred--insert-row side line " " (aref lines line)))
    (when (< head-end tail-start)
      (insert (propertize "  ...\n" 'face 'shadow)))
    (cl-loop for line from tail-start below to
             do (kindred--insert-row side line " " (aref lines line)))))

(defun kindred--move-notes (diff here there other-side verb)
  "Return an alist of remarks by line for the end HERE of DIFF's moves.
Each has VERB, and the line of the end THERE, which is in OTHER-SIDE."
  (cl-loop for move across (plist-get diff :moves)
           collect (cons (plist-get (plist-get move here) :line)
                         (format "%s line %d" verb
                                 (+ 1 (kindred--side-first-line other-side) (plist-get (plist-get move there) :line))))))

(defun kindred--insert-diff (diff old new context)
  "Insert DIFF of the sides OLD and NEW, with CONTEXT lines or all."
  (let ((lines (vconcat (split-string (string-remove-suffix "\n" (kindred--side-text new)) "\r?\n")))
        (old-notes (kindred--move-notes diff :from :to new "moved to"))
        (new-notes (kindred--move-notes diff :to :from old "moved from"))
        (next 0))
    (insert (propertize (format "--- %s\n+++ %s\n" (kindred--side-title old) (kindred--side-title new)) 'face 'diff-header))
    (cl-loop for hunk across (plist-get diff :hunks)
             for first = (plist-get (plist-get hunk :new) :line)
             do (kindred--insert-unchanged new lines next first context)
             do (let ((start (point)))
                  (kindred--insert-changed old (plist-get hunk :deleted) "-" 'diff-removed 'diff-refine-removed old-notes)
                  (kindred--insert-changed new (plist-get hunk :inserted) "+" 'diff-added 'diff-refine-added new-notes)
                  (put-text-property start (1+ start) 'kindred-hunk t))
             do (setq next (+ first (plist-get (plist-get hunk :new) :count))))
    (kindred--insert-unchanged new lines next (length lines) context)))

(defun kindred--show-diff (diff old new context)
  "Show DIFF of the sides OLD and NEW, with CONTEXT lines or all."
  (let ((origin (current-buffer))
        (inhibit-read-only t))
    (pop-to-buffer "*kindred diff*")
    (kindred-diff-mode)
    (setq default-directory (buffer-local-value 'default-directory origin))
    (setq tab-width (buffer-local-value 'tab-width origin))
    (erase-buffer)
    (kindred--insert-diff diff old new context)
    (goto-char (or (car (kindred--hunk-starts)) (point-min)))))

(defun kindred--compare (place copy)
  "Show how PLACE differs from its COPY."
  (let ((diff (kindred--request :kindred/compare (list :place place :copy copy))))
    (cl-flet ((side (of text)
                (kindred--side (kindred--title of) (plist-get diff text) (kindred--line of :start) (plist-get of :uri))))
      (kindred--show-diff diff (side copy :oldText) (side place :newText) nil))))

;;;###autoload
(defun kindred-diff (&optional revision)
  "Show how this buffer differs from its base, or from REVISION.
With a prefix argument, ask for the revision."
  (interactive (list (and current-prefix-arg (read-string "Revision: "))))
  (let* ((text (kindred--text))
         (diff (kindred--request :kindred/diff (and revision (list :base revision))))
         (base (plist-get diff :base)))
    (if (= (length (plist-get diff :hunks)) 0)
        (message "No changes against %s" base)
      (kindred--show-diff diff (kindred--side base nil 0 nil) (kindred--side (buffer-name) text 0 kindred--document-uri)
                          kindred--context-lines))))

(provide 'kindred-diff)
;;; kindred-diff.el ends here
