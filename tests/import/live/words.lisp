(defmacro greeting () "hello")
