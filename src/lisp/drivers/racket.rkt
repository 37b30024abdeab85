#lang racket/base
;; The driver for Racket. ../protocol.ts describes what a driver does.

(define mark (string-append "@@" (getenv "HIN_MARK") "@@"))
(define program (and (not (equal? (getenv "HIN_PROGRAM") "-")) (getenv "HIN_PROGRAM")))
(define folders (read (open-input-string (getenv "HIN_PATH"))))
(define requests (current-input-port))
(define out (current-output-port))
(define err (current-error-port))
(define running (make-parameter '()))

(define (send kind body)
  (unless program (write-string (string-append mark mark) out))
  (flush-output out)
  (write-string (string-append mark kind "\n" body mark) err)
  (flush-output err))

;; errortrace knows the line of each call, but a minimal Racket comes without it.
(define (optional module name)
  (with-handlers ([exn:fail? (lambda (_) #f)]) (dynamic-require module name)))
(define trace-key (optional 'errortrace/errortrace-key 'errortrace-key))
(define annotate (optional 'errortrace/errortrace-lib 'errortrace-annotate))

(define (evaluate form)
  (let ([expanded (expand-syntax-to-top-form form)])
    (eval-syntax (if (and annotate (not (sequence? expanded))) (annotate expanded) expanded))))

;; The parts of a `begin` may define macros for one another, so it is not expanded ahead.
(define (sequence? form)
  (let ([parts (syntax-e form)])
    (and (pair? parts) (eq? (syntax-e (car parts)) 'begin))))

(define (load-forms path)
  (call-with-input-file path
    (lambda (port)
      (port-count-lines! port)
      (let next ([index 0] [results '()])
        (define frames (cons (format "form ~a ~a\n" index path) (running)))
        (define form (parameterize ([running frames]) (read-syntax path port)))
        (if (eof-object? form)
            results
            (next (+ index 1)
                  (parameterize ([running frames])
                    (call-with-values (lambda () (evaluate (namespace-syntax-introduce form)))
                                      list))))))))

(define (lines-of raised)
  (define (frame source line) (format "line ~a ~a\n" line source))
  (append
   (for/list ([place (if (exn:srclocs? raised) ((exn:srclocs-accessor raised) raised) '())])
     (frame (srcloc-source place) (srcloc-line place)))
   (for/list ([call (if trace-key
                        (continuation-mark-set->list (current-continuation-marks) trace-key)
                        '())]
              [_ (in-range 200)]
              #:when (list? call))
     (frame (cadr call) (caddr call)))))

(define (attempt thunk)
  (define failure
    (let/ec return
      (call-with-exception-handler
       (lambda (raised) (return (cons raised (append (lines-of raised) (running)))))
       (lambda () (thunk) #f))))
  (when failure
    (send "error"
          (string-append (apply string-append (cdr failure)) "\n"
                         (if (exn? (car failure))
                             (exn-message (car failure))
                             (format "uncaught exception: ~e" (car failure))))))
  (not failure))

(define (show results)
  (apply string-append (for/list ([value results] #:unless (void? value)) (format "~s\n" value))))

(define (load-staged name)
  (define path
    (for/or ([folder (if (relative-path? name) folders '())])
      (define path (path->string (build-path folder name)))
      (and (file-exists? path) path)))
  (if path (void (load-forms path)) (load (path->complete-path name))))

(current-namespace (make-base-namespace))
(namespace-require 'racket)
(namespace-set-variable-value! 'load load-staged #t)
(current-load-relative-directory (car folders))
(file-stream-buffer-mode out 'line)

(when program
  (exit (if (attempt (lambda () (load-forms program))) 0 1)))
(current-input-port (open-input-string ""))
(for ([path (in-lines requests)])
  (attempt (lambda () (send "value" (show (load-forms path))))))
