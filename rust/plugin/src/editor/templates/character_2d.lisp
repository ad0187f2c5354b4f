(defclass _CLASS_ (_BASE_) main
  (defvar speed 300.0 (export))
  (defvar jump-speed 400.0 (export))

  (defn _physics-process ((delta Float))
    (cond
      ((not (@is-on-floor)) (set @velocity (+ @velocity (* (@get-gravity) delta))))
      ((Input:is-action-just-pressed "ui_accept") (set @velocity:y (- @jump-speed))))
    (set @velocity:x (* @speed (Input:get-axis "ui_left" "ui_right")))
    (@move-and-slide)))
