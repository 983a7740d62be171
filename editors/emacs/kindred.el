;;; kindred.el --- Near-copies and missed twins, through Eglot  -*- lexical-binding: t; -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "27.1") (eglot "1.9") (xref "1.6.0"))
;; Keywords: tools
;; URL: https://github.com/kindred-diff/kindred

;;; Commentary:

;; Kindred names the near-copies of the code you read, and warns when an
;; edit reaches one copy and misses its twin.  Start it with M-x kindred,
;; or add `kindred-ensure' to a mode's hook.  Its findings appear in
;; Flymake, `eglot-code-actions' makes the same change in the twin or
;; dismisses the finding, `xref-find-references' lists copies, and
;; `kindred-find-similar' looks for code like the region.
;;
;; Eglot runs one server for a buffer, so Kindred takes the place of any
;; other there.

;;; Code:

(require 'eglot)
(require 'xref)

(defgroup kindred nil
  "Near-copies and missed twins."
  :group 'tools)

(defcustom kindred-program "kindred-lsp"
  "The name or the path of Kindred's language server."
  :type 'string
  :risky t)

(defcustom kindred-find-timeout 120
  "How many seconds `kindred-find-similar' waits; it needs the whole index."
  :type 'number)

(defclass kindred-server (eglot-lsp-server) ()
  :documentation "A connection to Kindred's language server.")

(defun kindred--choose-server ()
  "Make Kindred the server that Eglot chooses for this buffer.
Signal a `user-error' if it is not installed."
  (let ((program (executable-find kindred-program)))
    (unless program
      (user-error "%s was not found.  Run \"go install ./...\" in a clone of Kindred, or set `kindred-program'"
                  kindred-program))
    (setq-local eglot-server-programs `((,major-mode kindred-server ,program)))))

;;;###autoload
(defun kindred ()
  "Start Kindred for the buffers of this project and major mode."
  (interactive)
  (unless buffer-file-name
    (user-error "Kindred needs a buffer that visits a file"))
  (let ((server (eglot-current-server)))
    (unless (cl-typep server 'kindred-server)
      (kindred--choose-server)
      (when server
        (unless (y-or-n-p "Eglot runs one server for a buffer.  Replace the current one with Kindred? ")
          (user-error "Kindred was not started"))
        (eglot-shutdown server))
      (call-interactively #'eglot))))

;;;###autoload
(defun kindred-ensure ()
  "Start Kindred for this buffer unless it has a server.  Meant for mode hooks."
  ;; An error here would keep the rest of the hook from running.
  (condition-case problem
      (when buffer-file-name
        (kindred--choose-server)
        (eglot-ensure))
    (user-error (message "%s" (error-message-string problem)))))

(defun kindred--xref (place)
  "Return an xref item for PLACE, a match from the server."
  (let* ((range (plist-get place :range))
         (first (plist-get (plist-get range :start) :line))
         (last (plist-get (plist-get range :end) :line))
         (name (plist-get place :name))
         ;; The function became public in Eglot 1.16.
         (to-path (if (fboundp 'eglot-uri-to-path) 'eglot-uri-to-path 'eglot--uri-to-path)))
    (xref-make (format "%s%d lines, %d%% alike"
                       (if name (concat name ": ") "")
                       (1+ (- last first))
                       (+ (* 100 (plist-get place :similarity)) 1e-9))
               (xref-make-file-location (funcall to-path (plist-get place :uri)) (1+ first) 0))))

;;;###autoload
(defun kindred-find-similar (start end)
  "List the places in the project most like the region from START to END."
  (interactive (if (use-region-p)
                   (list (region-beginning) (region-end))
                 (user-error "Select the code to look for")))
  (let ((server (eglot-current-server)))
    (unless (cl-typep server 'kindred-server)
      (user-error "Kindred is not running in this buffer; start it with M-x kindred"))
    (eglot--signal-textDocument/didChange)
    (let* ((range (list :start (eglot--pos-to-lsp-position start) :end (eglot--pos-to-lsp-position end)))
           (result (jsonrpc-request server :kindred/find
                                    (list :textDocument (eglot--TextDocumentIdentifier) :range range)
                                    :timeout kindred-find-timeout))
           (items (mapcar #'kindred--xref (plist-get result :matches))))
      (if items
          (xref-show-xrefs (lambda () items) nil)
        (message "Nothing in the project is like the region")))))

(provide 'kindred)
;;; kindred.el ends here
