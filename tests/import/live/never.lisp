(defclass Never (Node) main
  (defvar depth (never-defined) (export)))
