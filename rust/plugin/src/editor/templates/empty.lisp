(defclass _CLASS_ (_BASE_) main)
