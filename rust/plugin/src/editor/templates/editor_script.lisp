(defclass _CLASS_ (_BASE_) main tool

  ;; Runs on File > Run.
  (defn _run ()
    ()))
