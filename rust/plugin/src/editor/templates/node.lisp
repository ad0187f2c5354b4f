(defclass _CLASS_ (_BASE_) main

  ;; Runs once, when the node and its children are in the scene tree.
  (defn _ready ()
    ())

  ;; Runs every frame, `_delta` seconds after the last one.
  (defn _process ((_delta Float))
    ()))
