;; The driver for nbb. ../protocol.ts describes what a driver does.
(ns hin.driver
  (:require ["node:fs" :as fs]
            [clojure.edn :as edn]
            [clojure.string :as string]
            [nbb.classpath :as classpath]
            [nbb.core :as nbb]
            [sci.core :as sci]))

(def mark (str "@@" js/process.env.HIN_MARK "@@"))
(def program (first (remove #{"-"} [js/process.env.HIN_PROGRAM])))
(def folders (edn/read-string js/process.env.HIN_PATH))

(defn write [stream text]
  (loop [bytes (.encode (js/TextEncoder.) text)]
    (when (pos? (.-length bytes))
      (recur (.subarray bytes (.writeSync stream bytes))))))

(defn send-record [kind body]
  (when-not program (write js/Deno.stdout (str mark mark)))
  (write js/Deno.stderr (str mark kind "\n" body mark)))

(defn next-line []
  (let [byte (js/Uint8Array. 1)]
    (loop [bytes #js []]
      (let [ended (nil? (.readSync js/Deno.stdin byte))]
        (cond
          (and ended (empty? bytes)) nil
          (or ended (= 10 (aget byte 0))) (.decode (js/TextDecoder.) (js/Uint8Array. bytes))
          :else (recur (doto bytes (.push (aget byte 0)))))))))

(defn message-of [causes]
  (or (some #(or (ex-message %) (some-> % .-message) (:message (ex-data %))) causes)
      (str "uncaught exception" (when-not (ex-data (last causes)) (str ": " (pr-str (last causes)))))))

;; An error of the reader knows its line, but not its file.
(defn report [path error]
  (let [causes (take-while some? (iterate ex-cause error))
        frames (concat (mapcat sci/stacktrace causes) (map ex-data causes))]
    (send-record "error"
                 (str (string/join (for [{:keys [line file]} (take 200 frames)]
                                     (str "line " line " " (or file path) "\n")))
                      "\n" (message-of causes)))))

(defn show [value]
  (binding [*print-length* 1000, *print-level* 50]
    (pr-str value)))

(defn staged [name]
  (or (first (filter fs/existsSync (for [folder folders] (str folder "/" name)))) name))

;; nbb starts every file in `user`, so a session carries its namespace along.
(def current-ns (atom "user"))

(defn load-in-session [path]
  (let [text (fs/readFileSync path "utf8")]
    (fs/writeFileSync path (str "(ns " @current-ns ") " text))
    (when-let [[_ name] (re-find #"^\((?:ns|in-ns)\s+'?([^\s()^]+)" text)]
      (reset! current-ns name))
    (nbb/load-file path)))

(defn serve []
  (when-let [path (next-line)]
    (-> (load-in-session path)
        (.then #(send-record "value" (show %)))
        (.catch #(report path %))
        (.then serve))))

(defn load-now [name]
  (let [path (staged name)]
    (binding [*ns* *ns*, nbb/*file* path]
      (:val (sci/eval-string+ (nbb/get-sci-ctx) (fs/readFileSync path "utf8") {:ns *ns*})))))

(run! classpath/add-classpath folders)
(sci/alter-var-root sci/print-fn (constantly #(write js/Deno.stdout %)))
(sci/alter-var-root sci/print-err-fn (constantly #(write js/Deno.stderr %)))
(sci/alter-var-root sci/print-newline (constantly true))

;; What teaching programs expect of Clojure, and ClojureScript lacks.
(doseq [[name value] {'read-line #(when program (next-line))
                      'slurp #(fs/readFileSync % "utf8")
                      'spit (fn [path content & {:keys [append]}]
                              (fs/writeFileSync path (str content) #js {:flag (if append "a" "w")}))
                      'load-file load-now}]
  (intern 'clojure.core name value))

(defn fail [error]
  (report program error)
  (js/process.exit 1))

(if program
  (do (js/process.on "uncaughtException" fail)
      (.catch (nbb/load-file program) fail))
  (serve))
