#lang birdie

(defun greeting (name)
  (concat "Hello, " name "!"))
