;;; kindred-server.el --- Runs Kindred's language server  -*- lexical-binding: t; -*-

;;; Commentary:

;; There is one server for each root, and one for all files that have none.

;;; Code:

(require 'cl-lib)
(require 'jsonrpc)
(require 'project)
(require 'subr-x)
(require 'url-util)

(defgroup kindred nil
  "Near-copies and missed twins."
  :group 'tools)

(defcustom kindred-program "kindred-lsp"
  "The name or the path of Kindred's language server."
  :type 'string
  :risky t)

(defcustom kindred-settings nil
  "Tables and keys of .kindred.toml, which they override, as a plist.
For example, (:similar (:min-lines 10) :drift (:enabled :json-false)).
If nil, the :kindred part of `eglot-workspace-configuration' is used.
A server reads them when it starts; see `kindred-restart'."
  :type 'plist)

(defcustom kindred-timeout 30
  "How many seconds a command waits for the server."
  :type 'number)

(defconst kindred--capabilities
  '(:textDocument (:publishDiagnostics (:versionSupport t)
                   :codeAction (:codeActionLiteralSupport (:codeActionKind (:valueSet ["quickfix" "refactor"]))))
    ;; With showDocument, a fix says where its twin is.
    :window (:showDocument (:support t))
    :workspace (:workspaceEdit (:documentChanges t))
    :experimental (:kindredChange t)))

(defvar kindred--servers nil
  "The running servers, as an alist by root.")

(defvar kindred--diagnostics-functions nil
  "Called with a server and the parameters of its publishDiagnostics.")

(defvar kindred--change-functions nil
  "Called with a server whose whole change is no longer the same.")

(defvar kindred--exit-functions nil
  "Called with a server that has ended.")

(defun kindred--uri (path)
  "Return the URI of the file PATH."
  (let ((path (encode-coding-string (expand-file-name path) (or file-name-coding-system 'utf-8))))
    (concat (if (string-prefix-p "/" path) "file://" "file:///")
            (mapconcat #'url-hexify-string (split-string path "/") "/"))))

(defun kindred--path (uri)
  "Return the name of the file at URI."
  (let* ((escaped (encode-coding-string (substring uri (length "file://")) 'utf-8))
         (path (decode-coding-string (url-unhex-string escaped t) (or file-name-coding-system 'utf-8))))
    (if (and (eq system-type 'windows-nt) (string-match-p "\\`/.:" path))
        (substring path 1)
      path)))

(defun kindred--root ()
  "Return the folder in which to search for this buffer's copies, or nil.
That is the nearest one with .git or .kindred.toml, or else the current
project's, but never one that holds the home or the temporary folder."
  (cl-flet ((usable-p (folder)
              (not (or (file-in-directory-p "~" folder)
                       (file-in-directory-p temporary-file-directory folder))))
            (marked-p (folder)
              (or (file-exists-p (expand-file-name ".git" folder))
                  (file-exists-p (expand-file-name ".kindred.toml" folder)))))
    (let ((root (or (locate-dominating-file (file-name-directory (or buffer-file-name default-directory)) #'marked-p)
                    (when-let* ((project (project-current)))
                      (project-root project)))))
      (and root (usable-p root) (file-truename root)))))

(defun kindred--settings ()
  "Return what the user has set for the server, or nil."
  (let ((eglot (bound-and-true-p eglot-workspace-configuration)))
    (or kindred-settings
        (and (consp eglot)
             (if (consp (car eglot))
                 (cdr (or (assq :kindred eglot) (assoc "kindred" eglot)))
               (plist-get eglot :kindred))))))

(defun kindred--on-notification (server method params)
  "Handle SERVER's notification METHOD with PARAMS."
  (pcase method
    ('textDocument/publishDiagnostics (run-hook-with-args 'kindred--diagnostics-functions server params))
    ('kindred/changeChanged (run-hook-with-args 'kindred--change-functions server))
    ('window/showMessage (message "%s" (plist-get params :message)))))

(defun kindred--on-exit (server)
  "Forget SERVER, and say so unless it was told to stop."
  (when (rassq server kindred--servers)
    (setq kindred--servers (rassq-delete-all server kindred--servers))
    (message "Kindred's server has stopped; M-x kindred-restart starts it again"))
  (run-hook-with-args 'kindred--exit-functions server))

(defun kindred--connect (root)
  "Start a server's process for ROOT, and return the connection."
  (let ((program (or (executable-find kindred-program)
                     (user-error "%s was not found.  Run \"go install ./...\" in a clone of Kindred, or set `kindred-program'"
                                 kindred-program)))
        (name (format "kindred %s" (or root "without a project")))
        (default-directory (or root temporary-file-directory)))
    (apply #'make-instance 'jsonrpc-process-connection
           :name name
           :notification-dispatcher #'kindred--on-notification
           :on-shutdown #'kindred--on-exit
           :process (lambda ()
                      (make-process :name name :command (list program) :connection-type 'pipe
                                    :coding 'utf-8-emacs-unix :noquery t
                                    ;; The library looks for a buffer of this name.
                                    :stderr (get-buffer-create (format "*%s stderr*" name))))
           ;; By default it logs every message, and so the whole buffer at each change.
           (if (slot-exists-p 'jsonrpc-connection '-events-buffer-config)
               '(:events-buffer-config (:size 0))
             '(:events-buffer-scrollback-size 0)))))

(defun kindred--server-for (root)
  "Return the server for ROOT, which is started if need be."
  (or (cdr (assoc root kindred--servers))
      (let ((server (kindred--connect root))
            (ready nil))
        (unwind-protect
            (progn
              (kindred--call server :initialize
                             (list :processId (emacs-pid) :rootUri (and root (kindred--uri (directory-file-name root)))
                                   :capabilities kindred--capabilities :initializationOptions (kindred--settings)))
              (jsonrpc-notify server :initialized (make-hash-table))
              (push (cons root server) kindred--servers)
              (setq ready t))
          (unless ready
            (kindred--stop server)))
        server)))

(defun kindred--stop (server)
  "Tell SERVER to end, without waiting for it."
  (setq kindred--servers (rassq-delete-all server kindred--servers))
  (when (jsonrpc-running-p server)
    (jsonrpc-async-request server :shutdown nil :timeout nil :success-fn #'ignore :error-fn #'ignore)
    (jsonrpc-notify server :exit nil)))

(defun kindred--call (server method params &optional timeout)
  "Return SERVER's answer to METHOD with PARAMS, within TIMEOUT seconds."
  (condition-case problem
      (jsonrpc-request server method params :timeout (or timeout kindred-timeout))
    (jsonrpc-error
     (user-error "Kindred: %s" (alist-get 'jsonrpc-error-message (cl-remove-if-not #'consp problem) "the request failed")))))

(provide 'kindred-server)
;;; kindred-server.el ends here
