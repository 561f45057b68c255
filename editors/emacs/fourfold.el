;;; fourfold.el --- Modes for s2, whcl, Skripty and Smile  -*- lexical-binding: t -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: languages

;;; Commentary:

;; A major mode for each language, with colours, comments and indentation.
;; `M-x eglot' in a script starts the `fourfold' language server.

;;; Code:

(defgroup fourfold nil
  "Modes for s2, whcl, Skripty and Smile."
  :group 'languages)

(defcustom fourfold-indent-offset 4
  "The width of one level of indentation."
  :type 'integer
  :safe #'integerp)

(defcustom fourfold-typing-delay 1000
  "How many milliseconds the typing must pause before a new finding appears.
It is read when the server starts."
  :type 'integer)

;;;; Strings and comments

(defun fourfold--syntax-table (&rest entries)
  "Return a syntax table for brackets and operators, changed by ENTRIES.
Each entry is a string of characters and their syntax descriptor."
  (let ((table (make-syntax-table)))
    (pcase-dolist (`(,characters . ,descriptor) (cons '("+-*/%&|<>=$" . ".") entries))
      (mapc (lambda (character) (modify-syntax-entry character descriptor table)) characters))
    table))

(defconst fourfold--slash-comments '(("/" . ". 124b") ("*" . ". 23") ("\n" . "> b")))

(defun fourfold--mark (position descriptor)
  "Give the character at POSITION the syntax DESCRIPTOR."
  (put-text-property position (1+ position) 'syntax-table (string-to-syntax descriptor)))

(defun fourfold--closer-of (opener)
  "Return the text that ends the long string that OPENER starts."
  (cond ((string-prefix-p "<<<" opener) (replace-regexp-in-string "\\`<<<:?" "" opener))
        ((equal opener "{{{") "}}}")
        ((equal opener "#/") "/")
        (t opener)))

(defun fourfold--propertizer (openers)
  "Return a `syntax-propertize-function' for the texts that OPENERS matches.
Such a text is a long string, or a comment that starts with `#'."
  (lambda (start end)
    (let ((case-fold-search nil))
      ;; A long string is marked whole, so one that is cut by START is marked again.
      (goto-char (or (nth 8 (syntax-ppss start)) start))
      (while (and (< (point) end) (re-search-forward openers end t))
        (let ((from (match-beginning 1))
              (opener (match-string-no-properties 1)))
          (cond ((nth 8 (save-excursion (syntax-ppss from))) (goto-char (1+ from)))
                ((equal opener "#") (fourfold--mark from "< b"))
                (t (fourfold--mark from "|")
                   (when (search-forward (fourfold--closer-of opener) nil 'move)
                     (fourfold--mark (1- (point)) "|")))))))))

(defconst fourfold--heredoc "<<<:?\\(?:\\(?:\\sw\\|\\s_\\)+\\|\"[^\"\n]*\"\\|'[^'\n]*'\\)\\|{{{")

;;;; Indentation

(defun fourfold--statement-indentation (opener)
  "Return the indentation of the statement or item with the bracket at OPENER."
  (save-excursion
    (goto-char opener)
    ;; The line may start inside brackets that end before the opener, as in `b) {'.
    (let ((depth (car (syntax-ppss))))
      (while (let ((state (syntax-ppss (line-beginning-position))))
               (cond ((nth 8 state) (goto-char (nth 8 state)))
                     ((> (car state) (max depth 0)) (goto-char (nth 1 state)))))))
    (current-indentation)))

(defun fourfold--continues-p ()
  "Return whether this line carries on the statement of the line above."
  (save-excursion
    (beginning-of-line)
    (if (derived-mode-p 'whcl-mode)
        (eq (char-before (1- (point))) ?\\)
      (unless (looking-at "[ \t]*{")
        (forward-comment (- (point)))
        (or (looking-back "[-+*/=|&?]\\|\\_<\\(?:else\\|then\\|do\\)" (line-beginning-position))
            (and (derived-mode-p 's2-mode)
                 (eq (char-before) ?\))
                 (ignore-errors (backward-sexp 2) (looking-at "\\(?:if\\|for\\|foreach\\|while\\)\\_>"))))))))

(defun fourfold--in-whcl-string-p (openers)
  "Return whether one of the brackets at OPENERS may be a string in braces."
  (and (derived-mode-p 'whcl-mode)
       (seq-some (lambda (opener)
                   (save-excursion
                     (goto-char opener)
                     (and (eq (char-after) ?{)
                          (not (re-search-backward
                                (regexp-opt '("affirm" "array" "assert" "catch" "do" "else" "eval" "for"
                                              "foreach" "if" "object" "proc" "using" "while" "with")
                                            'symbols)
                                (line-beginning-position) t)))))
                 openers)))

(defun fourfold--indent-to (column)
  "Indent this line to COLUMN, and keep the cursor's place in its text."
  (if (<= (current-column) (current-indentation))
      (indent-line-to column)
    (save-excursion (indent-line-to column))))

(defun fourfold-indent-by-brackets ()
  "Indent this line by the brackets around it.  Leave strings as they are."
  (let ((state (save-excursion (syntax-ppss (line-beginning-position))))
        (first (save-excursion (back-to-indentation) (following-char))))
    (cond ((or (nth 3 state) (fourfold--in-whcl-string-p (nth 9 state))) 'noindent)
          ((nth 4 state)
           (if (eq first ?*)
               (fourfold--indent-to (save-excursion (goto-char (nth 8 state)) (1+ (current-column))))
             'noindent))
          (t (let* ((opener (nth 1 state))
                    (base (if opener (fourfold--statement-indentation opener) (- fourfold-indent-offset)))
                    (levels (cond ((memq first '(?\) ?\] ?\})) 0)
                                  ((and (memq (and opener (char-after opener)) '(nil ?{))
                                        (fourfold--continues-p))
                                   2)
                                  (t 1))))
               (fourfold--indent-to (max 0 (+ base (* levels fourfold-indent-offset)))))))))

(defun fourfold-indent-by-colon ()
  "Indent a new line of Skripty.  Repeat the command to step through the levels.
Indentation has meaning here, so a line with text moves only on request."
  (let ((deepest (save-excursion
                   (beginning-of-line)
                   (forward-comment (- (point)))
                   (+ (current-indentation) (if (eq (char-before) ?:) fourfold-indent-offset 0))))
        (is-asked (eq this-command 'indent-for-tab-command)))
    (cond ((and is-asked (eq last-command this-command) (> (current-indentation) 0))
           (fourfold--indent-to (max 0 (- (current-indentation) fourfold-indent-offset))))
          ((or is-asked (save-excursion (back-to-indentation) (eolp)))
           (fourfold--indent-to deepest))
          (t 'noindent))))

;;;; The modes

(defun fourfold--set-up (comment indent keywords &rest faces)
  "Set up a mode whose comments start with COMMENT, and that indents with INDENT.
KEYWORDS is a string of words.  FACES are more entries for `font-lock-keywords'."
  (setq-local comment-start (concat comment " ")
              comment-start-skip "\\(?://+\\|/\\*+\\|#+\\)[ \t]*"
              indent-line-function indent
              indent-tabs-mode nil
              ;; Eglot sends this as the width of a level when it asks for formatting.
              tab-width fourfold-indent-offset
              electric-indent-chars (append "{})]" electric-indent-chars)
              font-lock-defaults `((,@faces ,(regexp-opt (split-string keywords) 'symbols)))))

;;;###autoload
(define-derived-mode s2-mode prog-mode "s2"
  "Major mode for s2 scripts."
  :syntax-table (apply #'fourfold--syntax-table '("$" . "_") '("'" . "\"") fourfold--slash-comments)
  (setq-local syntax-propertize-function
              (fourfold--propertizer (concat "\\(?1:" fourfold--heredoc "\\)\\|\\`\\(?1:#\\)!")))
  (fourfold--set-up "//" #'fourfold-indent-by-brackets
                    "affirm assert break catch const continue define defined do else enum eval exception exit
                     false fatal for foreach function if import inherits nameof new null pragma proc return
                     scope this throw true typeinfo undefined unset using var while"))

;;;###autoload
(define-derived-mode whcl-mode prog-mode "whcl"
  "Major mode for whcl scripts."
  :syntax-table (apply #'fourfold--syntax-table '("-" . "_") '("'" . "\"") fourfold--slash-comments)
  (setq-local syntax-propertize-function
              (fourfold--propertizer (concat "\\(?1:" fourfold--heredoc "\\)\\|\\(?:^\\|;\\)[ \t]*\\(?1:#\\)")))
  (fourfold--set-up "#" #'fourfold-indent-by-brackets
                    "affirm alias array assert break catch concat const continue decl decr do echo else eval
                     exception exit expr for foreach if incr info new object pragma proc return set throw
                     unset using while with"
                    '("\\$\\(?:\\sw\\|\\s_\\)+" . font-lock-variable-name-face)))

;;;###autoload
(define-derived-mode smile-mode prog-mode "Smile"
  "Major mode for Smile scripts."
  :syntax-table (apply #'fourfold--syntax-table '("$-?!'" . "_") fourfold--slash-comments)
  (setq-local syntax-propertize-function
              (fourfold--propertizer
               "\\(?1:\"\\{3,\\}\\|#/\\)\\|\\(?:^\\|[^[:alnum:]_']\\)\\(?1:'+\\)\\|\\(?1:#\\)!"))
  (fourfold--set-up "//" #'fourfold-indent-by-brackets
                    "and auto catch const do else false if is keyword new not null or return then till true
                     try typeof unless until var when while"
                    '("#[[:alpha:]]+" . font-lock-preprocessor-face)))

;;;###autoload
(define-derived-mode skripty-mode prog-mode "Skripty"
  "Major mode for Skripty scripts."
  :syntax-table (fourfold--syntax-table '("#" . "<") '("\n" . ">"))
  (fourfold--set-up "#" #'fourfold-indent-by-colon ""
                    '("{[^{}\n]*}" . font-lock-variable-name-face)
                    '("^[ \t]*\\(\\sw+\\)" 1 font-lock-keyword-face))
  (setq-local electric-indent-inhibit t
              indent-region-function #'ignore))

;;;###autoload
(progn
  (dolist (entry '(("\\.s2\\'" . s2-mode) ("\\.whcl\\'" . whcl-mode)
                   ("\\.sk\\'" . skripty-mode) ("\\.sm\\'" . smile-mode)))
    (add-to-list 'auto-mode-alist entry))
  (dolist (entry '(("s2sh2?" . s2-mode) ("whclsh" . whcl-mode) ("smile" . smile-mode)))
    (add-to-list 'interpreter-mode-alist entry)))

;;;; The server

(defun fourfold--contact (&rest _)
  "Return what Eglot needs to start the server."
  `("fourfold" "serve" :initializationOptions (:typingDelay ,fourfold-typing-delay :hoverLinks :json-false)))

(defvar eglot-server-programs)
(with-eval-after-load 'eglot
  ;; One entry each, because Eglot takes the language of every file from the entry's mode.
  (dolist (mode '(s2-mode whcl-mode skripty-mode smile-mode))
    (add-to-list 'eglot-server-programs (cons mode #'fourfold--contact))))

(provide 'fourfold)

;;; fourfold.el ends here
