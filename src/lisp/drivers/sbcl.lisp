;; The driver for SBCL. ../protocol.ts describes what a driver does.
(defpackage :hin-driver (:use :common-lisp))
(in-package :hin-driver)
(declaim (sb-ext:muffle-conditions sb-ext:compiler-note))

(defvar *mark* (format nil "@@~a@@" (sb-ext:posix-getenv "HIN_MARK")))
(defvar *program* (find "-" (list (sb-ext:posix-getenv "HIN_PROGRAM")) :test-not #'string=))
(defvar *folders* (read-from-string (sb-ext:posix-getenv "HIN_PATH")))
(defvar *running* '())

(defun send (kind body)
  (unless *program* (format sb-sys:*stdout* "~a~a" *mark* *mark*))
  ;; The mark is no output of the program's, so it must not count for `fresh-line`.
  (setf (sb-impl::fd-stream-output-column sb-sys:*stdout*) 0)
  (finish-output sb-sys:*stdout*)
  (format sb-sys:*stderr* "~a~a~%~a~a" *mark* kind body *mark*)
  (finish-output sb-sys:*stderr*))

(defun read-text (path)
  (with-open-file (in (sb-ext:parse-native-namestring path) :external-format :utf-8)
    (let ((text (make-string (file-length in))))
      (subseq text 0 (read-sequence text in)))))

(defun skip-comments (in text)
  (loop for next = (peek-char t in nil)
        for two = (subseq text (file-position in) (min (length text) (+ 2 (file-position in))))
        do (cond ((or (eql next #\;) (string= two "#!")) (read-line in nil))
                 ((string= two "#|")
                  (file-position in (+ 2 (file-position in)))
                  (funcall (get-dispatch-macro-character #\# #\|) in #\| nil))
                 (t (return)))))

(defun load-forms (path)
  (let* ((text (read-text path))
         (in (make-string-input-stream text))
         (*load-pathname* (sb-ext:parse-native-namestring path))
         (*load-truename* *load-pathname*)
         (line 1)
         (counted 0)
         (results '()))
    (loop
      (skip-comments in text)
      (incf line (count #\Newline text :start counted :end (setf counted (file-position in))))
      (let* ((*running* (cons (format nil "line ~d ~a" line path) *running*))
             (form (read in nil in)))
        (when (eq form in) (return results))
        (setf results (multiple-value-list (eval form)))))))

(defun attempt (thunk)
  (let ((failure
          (block failure
            (let ((sb-ext:*invoke-debugger-hook*
                    (lambda (condition hook)
                      (declare (ignore hook))
                      (return-from failure (list *running* condition)))))
              (handler-bind ((style-warning #'muffle-warning))
                (funcall thunk)
                nil)))))
    (when failure
      (let ((*print-length* 50) (*print-level* 10))
        (send "error" (format nil "~{~a~%~}~%~a" (first failure) (second failure)))))
    (not failure)))

(defun show (results)
  (let ((*print-length* 1000) (*print-level* 50))
    (format nil "~{~s~^~%~}" results)))

(defun load-staged (name)
  (loop for folder in *folders*
        do (loop for ending in '("" ".lisp")
                 for path = (format nil "~a/~a~a" folder name ending)
                 for found = (probe-file (sb-ext:parse-native-namestring path))
                 when (and found (pathname-name found))
                   do (let ((*package* *package*) (*readtable* *readtable*))
                        (load-forms path)
                        (return-from load-staged t)))))

(defun main ()
  (sb-int:encapsulate 'load 'hin
    (lambda (original name &rest options)
      (or (and (not (streamp name)) (load-staged (namestring name)))
          (apply original name options))))
  (push (lambda (name) (load-staged (string-downcase name))) sb-ext:*module-provider-functions*)
  (setf sb-ext:*posix-argv* (cons (sb-ext:posix-getenv "HIN_NAME") (rest sb-ext:*posix-argv*)))
  (setf *package* (find-package :common-lisp-user))
  (when *program*
    (sb-ext:exit :code (if (attempt (lambda () (load-forms *program*))) 0 1)))
  (setf *standard-input* (make-string-input-stream ""))
  (loop for path = (read-line sb-sys:*stdin* nil)
        while path
        do (attempt (lambda () (send "value" (show (load-forms path)))))))

(main)
