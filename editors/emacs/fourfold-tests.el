;;; fourfold-tests.el --- Tests of the modes, and of Eglot with the `fourfold' on PATH  -*- lexical-binding: t -*-

(require 'ert)
(require 'eglot)
(require 'fourfold)

(defconst fourfold-tests--editors (expand-file-name ".." (file-name-directory load-file-name)))
(defconst fourfold-tests--timeout (/ (string-to-number (or (getenv "FOURFOLD_TEST_TIMEOUT_MS") "120000")) 1000))

(defun fourfold-tests--read (file)
  (with-temp-buffer
    (insert-file-contents (expand-file-name file fourfold-tests--editors))
    (buffer-string)))

(defun fourfold-tests--in (file text body)
  "Call BODY in a window that shows FILE, which holds TEXT and lies in a new folder."
  (let* ((folder (make-temp-file "fourfold-" t))
         (path (expand-file-name file folder)))
    (write-region text nil path nil 'silent)
    (find-file path)
    (unwind-protect (funcall body)
      (when (eglot-current-server)
        (eglot-shutdown (eglot-current-server) nil fourfold-tests--timeout))
      (set-buffer-modified-p nil)
      (kill-buffer)
      (delete-directory folder t))))

(defun fourfold-tests--await (condition)
  (with-timeout (fourfold-tests--timeout (ert-fail "The wait ran out"))
    (while (not (funcall condition))
      (accept-process-output nil 0.05))))

(ert-deftest fourfold-comments ()
  (pcase-dolist (`(,file . ,wanted) '(("a.s2" . "// x") ("a.whcl" . "# x") ("a.sk" . "# x") ("a.sm" . "// x")))
    (fourfold-tests--in file "x"
                        (lambda ()
                          (comment-line 1)
                          (should (equal (buffer-string) wanted))
                          (font-lock-ensure)
                          (should (eq (get-text-property (1- (point-max)) 'face) 'font-lock-comment-face))
                          (goto-char (point-min))
                          (comment-line 1)
                          (should (equal (buffer-string) "x"))))))

(ert-deftest fourfold-typed-programs-are-indented ()
  (dolist (file '("order.s2" "order.whcl" "order.sm"))
    (let ((program (fourfold-tests--read (concat "programs/" file))))
      (fourfold-tests--in file ""
                          (lambda ()
                            (execute-kbd-macro (replace-regexp-in-string "\n *" "\r" program))
                            (should (equal (buffer-string) program)))))))

(ert-deftest fourfold-skripty-indents-after-a-colon-and-tab-steps-back ()
  (fourfold-tests--in "a.sk" ""
                      (lambda ()
                        (execute-kbd-macro "if {a}: # why\rif {b}:\rcrash\r\t\tcrash")
                        (indent-region (point-min) (point-max))
                        (should (equal (buffer-string) "if {a}: # why\n    if {b}:\n        crash\n    crash")))))

(ert-deftest fourfold-indentation-leaves-strings-alone ()
  (pcase-dolist (`(,file ,opener ,closer)
                 '(("a.s2" "f(<<<END" "END);") ("a.s2" "f({{{" "}}});") ("a.s2" "f(\"" "\");")
                   ("a.whcl" "echo <<<END" "END") ("a.whcl" "echo {" "}") ("a.sm" "x' = '''" "'''")))
    (let ((text (concat opener "\n\ttab (\n         spaces )\n" closer))
          (title (if (equal file "a.whcl") "if {1} {" "{")))
      (fourfold-tests--in file (concat title "\n" text "\ng\n  }")
                          (lambda ()
                            (indent-region (point-min) (point-max))
                            (should (equal (buffer-string) (concat title "\n    " text "\n    g\n}"))))))))

(ert-deftest fourfold-eglot-finds-mistakes-and-definitions ()
  (pcase-dolist (`(,file ,mistake ,use ,declaration)
                 '(("shop.s2" "baske" "+ currency" "const currency")
                   ("shop.whcl" "baske" "$currency" "const currency")
                   ("shop.sm" "baske" "{currency" "currency = ")
                   ("shop.sk" "tim" "print {basket" "set {basket}")))
    (fourfold-tests--in
     file (fourfold-tests--read (concat "samples/" file))
     (lambda ()
       (let ((eglot-sync-connect t)
             (eglot-connect-timeout fourfold-tests--timeout))
         (apply #'eglot (eglot--guess-contact)))
       (fourfold-tests--await (lambda () (flymake-start) (flymake-diagnostics)))
       (should (member mistake (mapcar (lambda (found)
                                         (buffer-substring-no-properties (flymake-diagnostic-beg found)
                                                                         (flymake-diagnostic-end found)))
                                       (flymake-diagnostics))))
       (search-forward use)
       (backward-char 2)
       (xref-find-definitions "")
       (should (string-search declaration (thing-at-point 'line)))))))

;;; fourfold-tests.el ends here
