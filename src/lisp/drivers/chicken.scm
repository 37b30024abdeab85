;; The driver for CHICKEN. ../protocol.ts describes what a driver does.
(import (only (chicken condition) print-error-message with-exception-handler condition?)
        (only (chicken file) file-exists?)
        (only (chicken io) read-line)
        (only (chicken port) call-with-output-string set-buffering-mode!)
        (only (chicken process-context) command-line-arguments get-environment-variable
              program-name))

;; The program shares our top level, and may give these names new meanings.
(let ((display display) (write write) (read read) (eval eval) (for-each for-each) (list list)
      (cons cons) (car car) (cdr cdr) (null? null?) (eq? eq?) (not not) (+ +)
      (string-append string-append) (read-line read-line) (original-load load)
      (getenv get-environment-variable))
  (define mark (string-append "@@" (getenv "HIN_MARK") "@@"))
  (define program (and (not (equal? (getenv "HIN_PROGRAM") "-")) (getenv "HIN_PROGRAM")))
  (define folders (read (open-input-string (getenv "HIN_PATH"))))
  (define requests (current-input-port))
  (define out (current-output-port))
  (define err (current-error-port))
  (define running (make-parameter ""))

  (define (send kind body)
    (unless program (display (string-append mark mark) out))
    (flush-output out)
    (display (string-append mark kind "\n" body mark) err)
    (flush-output err))

  (define (load-forms path)
    (let ((port (open-input-file path)))
      (let next ((index 0) (results '()))
        (let* ((frames (string-append "form " (number->string index) " " path "\n" (running)))
               (form (parameterize ((running frames)) (read port))))
          (if (eof-object? form)
              (begin (close-input-port port) results)
              (next (+ index 1)
                    (parameterize ((running frames))
                      (call-with-values (lambda () (eval form)) list))))))))

  (define (attempt thunk)
    (call/cc
      (lambda (return)
        (with-exception-handler
          (lambda (condition)
            (send "error"
                  (call-with-output-string
                    (lambda (port)
                      (display (string-append (running) "\n") port)
                      (print-error-message condition port))))
            (return #f))
          (lambda () (thunk) #t)))))

  (define (show results)
    (call-with-output-string
      (lambda (port)
        (for-each
          (lambda (value)
            (unless (eq? value (void))
              (##sys#with-print-length-limit 1000000 (lambda () (write value port)))
              (newline port)))
          results))))

  (set! load
    (lambda (name . evaluator)
      (let search ((folders folders))
        (cond ((or (null? folders) (not (string? name))) (apply original-load name evaluator))
              ((file-exists? (string-append (car folders) "/" name))
               (load-forms (string-append (car folders) "/" name))
               (void))
              (else (search (cdr folders)))))))
  (set! ##sys#include-pathnames (append folders ##sys#include-pathnames))
  (program-name (getenv "HIN_NAME"))
  (set-buffering-mode! out #:line)

  (when program
    (exit (if (attempt (lambda () (load-forms program))) 0 1)))
  (current-input-port (open-input-string ""))
  (let serve ()
    (let ((path (read-line requests)))
      (unless (eof-object? path)
        (attempt (lambda () (send "value" (show (load-forms path)))))
        (serve)))))
