;; The driver for Clojure and Babashka. ../protocol.ts describes what a driver does.
(ns hin.driver
  (:require [clojure.java.io :as io]
            [clojure.string :as string]))

(def mark (str "@@" (System/getenv "HIN_MARK") "@@"))
(def program (first (remove #{"-"} [(System/getenv "HIN_PROGRAM")])))
(def folders (read-string (System/getenv "HIN_PATH")))
(def out *out*)
(def err *err*)
(def babashka? (System/getProperty "babashka.version"))

;; The top-level forms that an error has passed through, innermost first.
(def failed-forms (atom []))

(defn send-record [kind body]
  (binding [*out* out]
    (when-not program (print (str mark mark)))
    (flush))
  (binding [*out* err]
    (print (str mark kind "\n" body mark))
    (flush)))

(defn frame [line path]
  (str "line " line " " path "\n"))

(defn load-forms [path]
  (with-open [in (clojure.lang.LineNumberingPushbackReader. (io/reader path))]
    ;; The compiler copies the second of these into stack traces.
    (with-bindings (into {} (for [name '[*file* *source-path*]
                                  :let [found (ns-resolve 'clojure.core name)]
                                  :when found]
                              [found path]))
      (loop [index 0, value ::none]
        (let [[result :as more]
              (try
                (let [form (read {:eof ::end :read-cond :allow} in)]
                  (when-not (= form ::end) [(eval form)]))
                (catch Throwable error
                  (swap! failed-forms conj (str "form " index " " path "\n"))
                  (throw error)))]
          (if more (recur (inc index) result) value))))))

(defn causes [error]
  (reverse (take-while some? (iterate ex-cause error))))

;; For a required file, a stack trace has only the last part of the path.
(defn source-of [^StackTraceElement element]
  (let [file (str (.getFileName element))
        package (re-find #"^[^$]*\." (.getClassName element))]
    (if (.isAbsolute (io/file file)) file (str (string/replace (str package) "." "/") file))))

;; A function's outer method only passes the call on, from the line of its definition.
(defn calls-of [^Throwable cause]
  (->> (take 200 (.getStackTrace cause))
       (filter #(pos? (.getLineNumber ^StackTraceElement %)))
       (partition-by #(.getClassName ^StackTraceElement %))
       (map first)))

(defn lines-of [error]
  (for [^Throwable cause (causes error)
        :let [data (ex-data cause)]
        line (cons (frame (:clojure.error/line data (:line data))
                          (:clojure.error/source data (:file data)))
                   (for [^StackTraceElement element (calls-of cause)]
                     (frame (.getLineNumber element) (source-of element))))]
    line))

(defn message-of [error]
  (let [cause (first (causes error))
        kind (last (string/split (.getName (class cause)) #"\."))]
    (if (and (ex-message cause) (#{"ExceptionInfo" "Exception" "RuntimeException"} kind))
      (ex-message cause)
      (string/join ": " (remove nil? [kind (ex-message cause)])))))

(defn attempt [thunk]
  (reset! failed-forms [])
  (try
    (thunk)
    true
    (catch Throwable error
      (send-record "error" (str (string/join (concat (lines-of error) @failed-forms))
                                "\n" (message-of error)))
      false)))

(defn show [value]
  (binding [*print-length* 1000, *print-level* 50]
    (if (= value ::none) "" (pr-str value))))

(defn extend-load-path []
  (if babashka?
    (run! (requiring-resolve 'babashka.classpath/add-classpath) folders)
    ;; Babashka lacks this class, and would refuse code that names it.
    (let [loader (eval '(clojure.lang.DynamicClassLoader. (clojure.lang.RT/baseLoader)))]
      (doseq [folder folders] (.addURL loader (.toURL (.toURI (io/file folder)))))
      (.setContextClassLoader (Thread/currentThread) loader)
      (var-set (eval 'clojure.lang.Compiler/LOADER) loader)))
  (alter-var-root
   #'load-file
   (fn [original]
     (fn [name]
       (if-let [^java.io.File staged (first (filter #(.isFile ^java.io.File %)
                                                    (for [folder folders]
                                                      (io/file (str folder "/" name)))))]
         (binding [*ns* *ns*] (load-forms (.getPath staged)))
         (original name))))))

(defn serve []
  (let [requests (line-seq (java.io.BufferedReader. *in*))]
    (with-in-str ""
      (doseq [path requests]
        (attempt #(send-record "value" (show (load-forms path))))))))

(defn main []
  (extend-load-path)
  (in-ns 'user)
  (refer 'clojure.core)
  (let [succeeded (if program (attempt #(load-forms program)) (serve))]
    (flush)
    (when-not succeeded (System/exit 1))
    ;; Idle pools would keep the JVM alive for a minute; work that has started still finishes.
    (shutdown-agents)))

(main)
