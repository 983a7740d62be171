;;; kindred-change.el --- Draws a whole change into a buffer  -*- lexical-binding: t; -*-

;;; Commentary:

;; The text is made of sections: a repeat, a file's heading, a hunk, a note.
;; Each has the property `kindred-section', which says what keys act on.

;;; Code:

(require 'kindred-diff)

(cl-defstruct (kindred--section (:constructor kindred--section) (:copier nil))
  "A run of the buffer's lines."
  (key nil :documentation "Names it from one drawing to the next.")
  (part nil :documentation "What is marked or staged, as the server takes it.")
  (stop nil :documentation "Whether `kindred-review-next' comes by.")
  (hunks nil :documentation "The hunks of its file, as they were drawn.")
  file note read)

(defun kindred--true-p (object key)
  "Tell whether the JSON OBJECT has true at KEY."
  (eq (plist-get object key) t))

(defmacro kindred--with-section (slots &rest body)
  "Make what BODY inserts a section with the keyword arguments SLOTS."
  (declare (indent 1) (debug (sexp body)))
  (let ((start (make-symbol "start")))
    `(let ((,start (point)))
       ,@body
       (put-text-property ,start (point) 'kindred-section (kindred--section ,@slots)))))

(defun kindred--insert-line (text face &optional place)
  "Insert TEXT as a line in FACE, which leads to PLACE."
  (let ((target (and place (list (plist-get place :uri) (or (kindred--line place :start) 0)))))
    (insert (propertize (concat (string-replace "\n" "^J" text) "\n") 'face face 'kindred-place target))))

(defun kindred--insert-lines (margin text face &optional place)
  "Insert each line of TEXT after MARGIN, in FACE and leading to PLACE."
  (dolist (line (split-string (string-remove-suffix "\n" text) "\n"))
    (kindred--insert-line (concat margin line) face place)))

(defun kindred--box (read)
  "Return a check box, which is ticked if READ."
  (if read "[x] " "[ ] "))

(defun kindred--insert-places (label places face)
  "Insert a line in FACE for each of PLACES, after LABEL."
  (cl-loop for place across places
           for where = (kindred--at (plist-get place :uri) (kindred--line place :start))
           do (kindred--insert-line (format "    %s %s" label where) face place)))

(defun kindred--insert-repeat (repeat open)
  "Insert REPEAT, with all its places if OPEN."
  (let ((id (plist-get repeat :id))
        (read (kindred--true-p repeat :read))
        (places (plist-get repeat :places)))
    (kindred--with-section (:key id :part (list :repeat id) :read read :stop t)
      (kindred--insert-line (concat (kindred--box read) (plist-get repeat :title)) 'diff-file-header (aref places 0))
      (kindred--insert-lines "    - " (plist-get repeat :old) 'diff-removed)
      (kindred--insert-lines "    + " (plist-get repeat :new) 'diff-added)
      (kindred--insert-places "as at" (if open places (substring places 0 1)) 'shadow)
      (kindred--insert-places "still stands at" (plist-get repeat :left) 'warning))))

(defun kindred--insert-note (note)
  "Insert NOTE, under its place."
  (let* ((resolved (kindred--true-p note :resolved))
         (state (cond (resolved " (resolved)") ((kindred--true-p note :outdated) " (outdated)") (t "")))
         (where (kindred--at (plist-get note :uri) (kindred--line note :start)))
         (face (if resolved 'shadow 'font-lock-doc-face)))
    (kindred--with-section (:key (plist-get note :id) :note note)
      (kindred--insert-line (format "      Note at %s%s" where state) face note)
      (kindred--insert-lines "      | " (plist-get note :text) face note))))

(defun kindred--span (hunk side)
  "Return the first line of HUNK's SIDE, and the one after its last."
  (let ((lines (plist-get hunk side)))
    (cons (plist-get lines :line) (+ (plist-get lines :line) (plist-get lines :count)))))

(defun kindred--touch-p (hunk other)
  "Tell whether HUNK and OTHER have a line in common."
  (cl-loop for side in '(:old :new)
           for (start . end) = (kindred--span hunk side)
           for (other-start . other-end) = (kindred--span other side)
           thereis (< (max start other-start) (min end other-end))))

(defun kindred--line-range (first last)
  "Return the range from the line FIRST to the line LAST."
  (list :start (list :line first :character 0) :end (list :line last :character (if (> last first) 1 0))))

(defun kindred--insert-hunk (diff index old-lines new)
  "Insert DIFF's hunk at INDEX, with context from OLD-LINES, for the side NEW."
  (pcase-let* ((hunks (plist-get diff :hunks))
               (hunk (aref hunks index))
               (old (kindred--side nil nil 0 nil))
               (`(,start . ,end) (kindred--span hunk :old))
               (`(,new-start . ,new-end) (kindred--span hunk :new))
               (floor (if (> index 0) (cdr (kindred--span (aref hunks (1- index)) :old)) 0))
               (ceiling (if (< (1+ index) (length hunks))
                            (car (kindred--span (aref hunks (1+ index)) :old))
                          (length old-lines))))
    (cl-loop for line from (max floor (- start kindred--context-lines)) below start
             do (kindred--insert-row new (+ line (- new-start start)) " " (aref old-lines line)))
    (kindred--insert-changed old (plist-get hunk :deleted) "-" 'diff-removed 'diff-refine-removed
                             (kindred--move-notes diff :from :to new "moved to"))
    (kindred--insert-changed new (plist-get hunk :inserted) "+" 'diff-added 'diff-refine-added
                             (kindred--move-notes diff :to :from old "moved from"))
    (cl-loop for line from end below (min ceiling (+ end kindred--context-lines))
             do (kindred--insert-row new (+ line (- new-end end)) " " (aref old-lines line)))))

(defun kindred--insert-hunks (file diff all notes)
  "Insert the hunks of FILE's DIFF; those of repeats only if ALL.
Put each of NOTES below its hunk, and return those that have none."
  (let* ((uri (plist-get file :uri))
         (hunks (plist-get diff :hunks))
         (text (plist-get diff :baseText))
         (old-lines (if (equal text "") [] (vconcat (split-string (string-remove-suffix "\n" text) "\n"))))
         (new (kindred--side nil nil 0 (unless (equal (plist-get file :status) "deleted") uri))))
    (dotimes (index (length hunks))
      (pcase-let* ((hunk (aref hunks index))
                   (`(,start . ,end) (kindred--span hunk :new))
                   (own (cl-remove-if-not (lambda (other) (kindred--touch-p hunk other)) (plist-get file :hunks)))
                   (judges (if (> (length own) 0) own (vector file)))
                   (read (cl-every (lambda (judge) (kindred--true-p judge :read)) judges))
                   (part (list :uri uri :range (kindred--line-range start (max start (1- end))))))
        (when (or all (> (length own) 0))
          (kindred--with-section (:key (list uri start) :part part :read read :stop t :file file :hunks hunks)
            (kindred--insert-line (format "  %sline %d" (kindred--box read) (1+ start)) 'diff-hunk-header)
            (kindred--insert-hunk diff index old-lines new))
          (while (and notes (< (kindred--line (car notes) :start) (+ end kindred--context-lines)))
            (kindred--insert-note (pop notes))))))
    notes))

(defun kindred--file-facts (file)
  "Say in a few words what happened to FILE."
  (let ((former (plist-get file :oldUri)))
    (string-join (append (list (if former
                                   (concat "was " (file-relative-name (kindred--path former)))
                                 (plist-get file :status)))
                         (cl-loop for flag in '(:untracked :unsaved)
                                  when (kindred--true-p file flag) collect (substring (symbol-name flag) 1))
                         (cl-loop for (class count) on (plist-get file :counts) by #'cddr
                                  when (> count 0) collect (format "%d %s" count (substring (symbol-name class) 1)))
                         (plist-get file :remarks) nil)
                 ", ")))

(defun kindred--only-repeats-p (file)
  "Tell whether repeats account for all that happened to FILE."
  (and (= (length (plist-get file :hunks)) 0)
       (> (plist-get (plist-get file :counts) :repeated) 0)
       (not (plist-get file :oldUri))))

(defun kindred--insert-file (file diff all notes)
  "Insert FILE's heading, its DIFF if there is one, and its NOTES.
With ALL, the hunks that repeats account for are shown too."
  (let* ((uri (plist-get file :uri))
         (read (kindred--true-p file :read))
         (hunks (plist-get diff :hunks))
         (stop (and (= (length hunks) 0) (not (kindred--only-repeats-p file))))
         (heading (format "%s%s  (%s)" (kindred--box read) (plist-get file :path) (kindred--file-facts file))))
    (kindred--with-section (:key uri :part (list :uri uri) :read read :stop stop :file file :hunks hunks)
      (kindred--insert-line heading 'diff-file-header (unless (equal (plist-get file :status) "deleted") file)))
    (mapc #'kindred--insert-note (if diff (kindred--insert-hunks file diff all notes) notes))))

(defun kindred--insert-change (change diffs opened)
  "Insert CHANGE, with DIFFS, an alist by URI.
OPENED has the keys of the repeats and files to show in full."
  (let* ((files (plist-get change :files))
         (read (cl-count-if (lambda (file) (kindred--true-p file :read)) files))
         (base (if (equal (plist-get change :base) "...") "the fork point" (plist-get change :base)))
         (notes (cl-sort (append (plist-get change :notes) nil) #'< :key (lambda (note) (kindred--line note :start)))))
    (kindred--insert-line (format "%d of %d files read, against %s" read (length files) base) 'bold)
    (cl-loop for problem across (plist-get change :problems)
             do (kindred--insert-line problem 'error))
    (insert "\n")
    (cl-loop for repeat across (plist-get change :repeats)
             do (kindred--insert-repeat repeat (member (plist-get repeat :id) opened)))
    (cl-loop for stale across (plist-get change :stale)
             do (kindred--insert-line (concat (plist-get stale :name) " was removed") 'diff-file-header)
             do (kindred--insert-places "still stands at" (plist-get stale :left) 'warning))
    (cl-loop for file across files
             for uri = (plist-get file :uri)
             for own = (cl-remove-if-not (lambda (note) (equal (plist-get note :uri) uri)) notes)
             do (kindred--insert-file file (cdr (assoc uri diffs)) (member uri opened) own)
             do (setq notes (cl-remove-if (lambda (note) (memq note own)) notes)))
    (mapc #'kindred--insert-note notes)))

(provide 'kindred-change)
;;; kindred-change.el ends here
