#lang birdie

(defclass +Lamp ()
  "Gives light."
  (watts
   colour)
  (describe (Self)
    (getslot 'watts Self)))

(defun show (Items)
  (foreach (Item Items)
    (until (null Item)
      (setq Item (cdr Item)))))
