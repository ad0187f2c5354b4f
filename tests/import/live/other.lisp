(defn unrelated () 1)
