; A context, and a context diff, at one variable.
(declare-datatypes ((Binding 0) (Change 0))
  (((unbound) (bound (bound-type Tree)))
   ((same) (retype (retyped Summary)) (add (added-type Tree)) (remove (removed-type Tree)))))

(define-fun c-is-id ((c Change)) Bool
  (or ((_ is same) c) (and ((_ is retype) c) (s-is-id (retyped c)))))
(define-fun c-valid ((c Change)) Bool (=> ((_ is retype) c) (> (changes (retyped c)) 0)))
(define-fun c-rank ((c Change)) Int (ite ((_ is retype) c) (changes (retyped c)) 0))
(define-fun c-flip ((c Change)) Change
  (ite ((_ is retype) c) (retype (s-flip (retyped c)))
  (ite ((_ is add) c) (remove (added-type c))
  (ite ((_ is remove) c) (add (removed-type c))
       same))))

; The variable before the change, and whether the change ends at this binding.
(define-fun before ((c Change) (after Binding)) Binding
  (ite ((_ is retype) c) (bound (from (retyped c)))
  (ite ((_ is add) c) unbound
  (ite ((_ is remove) c) (bound (removed-type c))
       after))))
(define-fun ends-at ((c Change) (after Binding)) Bool (= after (before (c-flip c) after)))
