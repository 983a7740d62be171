;;; kindred-document.el --- Keeps the server's copy of each buffer  -*- lexical-binding: t; -*-

;;; Commentary:

;; The server always gets a buffer's whole text, whatever its narrowing.
;; Its lines count from 0, and its columns in UTF-16.

;;; Code:

(require 'kindred-server)

(defconst kindred--sync-delay 0.15
  "How many seconds after the last change a buffer is sent.")

(defvar-local kindred--server nil
  "The server that has this buffer open.")

(defvar-local kindred--held-server nil
  "The server that this buffer needs, though it is no document.")

(defvar-local kindred--document-uri nil
  "The name by which the server knows this buffer.")

(defvar-local kindred--version nil
  "The value of `buffer-chars-modified-tick' for the text last sent.")

(defvar kindred--sync-timer nil)

(defmacro kindred--widened (&rest body)
  "Run BODY on the whole buffer, and keep point and the narrowing."
  (declare (indent 0) (debug t))
  `(save-excursion
     (save-restriction
       (widen)
       (let ((inhibit-field-text-motion t))
         ,@body))))

(defun kindred--width (character)
  "Return how many UTF-16 units CHARACTER takes.  A raw byte takes one."
  (if (<= #x10000 character #x10ffff) 2 1))

(defun kindred--column-index (text column)
  "Return the index in TEXT of the UTF-16 COLUMN, at most TEXT's length."
  (let ((index 0))
    (while (and (> column 0) (< index (length text)))
      (cl-decf column (kindred--width (aref text index)))
      (cl-incf index))
    index))

(defun kindred--point (position)
  "Return the point of the server's POSITION."
  (kindred--widened
    (goto-char (point-min))
    (let ((line (plist-get position :line)))
      (if (search-forward "\n" nil t line)
          (+ (point) (kindred--column-index (buffer-substring-no-properties (point) (line-end-position))
                                            (plist-get position :character)))
        (point-max)))))

(defun kindred--position (point)
  "Return the server's position for POINT."
  (kindred--widened
    (goto-char point)
    (list :line (1- (line-number-at-pos))
          :character (cl-loop for character across (buffer-substring-no-properties (line-beginning-position) point)
                              sum (kindred--width character)))))

(defun kindred--range (start end)
  "Return the server's range from START to END."
  (list :start (kindred--position start) :end (kindred--position end)))

(defun kindred--line (place edge)
  "Return the line, from 0, of the :start or :end EDGE of PLACE."
  (plist-get (plist-get (plist-get place :range) edge) :line))

(defun kindred--text ()
  "Return the buffer's text as the server can take it.
JSON cannot hold a raw byte, and the server would end a line at a lone CR."
  (let ((text (kindred--widened (buffer-substring-no-properties (point-min) (point-max)))))
    (replace-regexp-in-string "[\x3fff80-\x3fffff]\\|\r\n?"
                              (lambda (match) (if (equal match "\r\n") match "\ufffd"))
                              (string-to-multibyte text) t t)))

(defun kindred--buffers (&optional server)
  "Return the buffers that SERVER has open, or that any server has."
  (cl-loop for buffer in (buffer-list)
           for own = (buffer-local-value 'kindred--server buffer)
           ;; An indirect buffer starts with the variables of its base.
           when (and own (not (buffer-base-buffer buffer)) (eq own (or server own)))
           collect buffer))

(defun kindred--notify (method params)
  "Send METHOD with PARAMS to this buffer's server, unless it has ended."
  (when (jsonrpc-running-p kindred--server)
    (jsonrpc-notify kindred--server method params)))

(defun kindred--open (server)
  "Open this buffer in SERVER."
  (setq kindred--server server)
  (setq kindred--document-uri (kindred--uri buffer-file-name))
  (setq kindred--version (buffer-chars-modified-tick))
  (add-hook 'after-change-functions #'kindred--sync-soon nil t)
  (kindred--notify :textDocument/didOpen
                   (list :textDocument (list :uri kindred--document-uri :version kindred--version :text (kindred--text)
                                             :languageId (replace-regexp-in-string "\\(-ts\\)?-mode\\'" "" (symbol-name major-mode))))))

(defun kindred--holders (server)
  "Return the buffers that need SERVER, though they are no documents."
  (cl-remove-if-not (lambda (buffer) (eq server (buffer-local-value 'kindred--held-server buffer))) (buffer-list)))

(defun kindred--release (server)
  "End SERVER, unless a buffer still needs it."
  (unless (or (kindred--buffers server) (kindred--holders server))
    (kindred--stop server)))

(defun kindred--close ()
  "Close this buffer in its server, which ends with its last buffer."
  (let ((server kindred--server))
    (when (and server (not (buffer-base-buffer)))
      (kindred--notify :textDocument/didClose (list :textDocument (list :uri kindred--document-uri)))
      (remove-hook 'after-change-functions #'kindred--sync-soon t)
      (setq kindred--server nil)
      (kindred--release server))))

(defun kindred--sync ()
  "Send each buffer that has changed."
  (dolist (buffer (kindred--buffers))
    (with-current-buffer buffer
      (unless (eql kindred--version (buffer-chars-modified-tick))
        (setq kindred--version (buffer-chars-modified-tick))
        (kindred--notify :textDocument/didChange
                         (list :textDocument (list :uri kindred--document-uri :version kindred--version)
                               :contentChanges (vector (list :text (kindred--text)))))))))

(defun kindred--sync-soon (&rest _)
  "Send the changes once typing pauses."
  (when kindred--sync-timer
    (cancel-timer kindred--sync-timer))
  (setq kindred--sync-timer (run-with-timer kindred--sync-delay nil #'kindred--sync)))

(defun kindred--request (method params &optional timeout)
  "Ask METHOD with PARAMS about this buffer, and wait TIMEOUT seconds at most."
  (unless kindred--server
    (user-error "Kindred is not running in this buffer; start it with M-x kindred"))
  (kindred--sync)
  (kindred--call kindred--server method (append (list :textDocument (list :uri kindred--document-uri)) params) timeout))

(provide 'kindred-document)
;;; kindred-document.el ends here
