; Child number n of a list, and the gap that it leaves.
(declare-datatypes ((Nat 0)) (((zero) (next (previous Nat)))))
(define-fun-rec hole ((g Gap)) Nat (ite ((_ is here) g) zero (next (hole (further g)))))
(define-fun-rec has-tree ((n Nat) (ss Trees)) Bool
  (ite ((_ is no-trees) ss) false
       (ite ((_ is zero) n) true (has-tree (previous n) (other-trees ss)))))
(define-fun-rec has-diff ((n Nat) (ds Diffs)) Bool
  (ite ((_ is no-diffs) ds) false
       (ite ((_ is zero) n) true (has-diff (previous n) (other-diffs ds)))))
(define-fun-rec tree-at ((n Nat) (ss Trees)) Tree
  (ite ((_ is zero) n) (first-tree ss) (tree-at (previous n) (other-trees ss))))
(define-fun-rec diff-at ((n Nat) (ds Diffs)) Diff
  (ite ((_ is zero) n) (first-diff ds) (diff-at (previous n) (other-diffs ds))))
(define-fun-rec gap-at ((n Nat) (ss Trees)) Gap
  (ite ((_ is zero) n) (here (other-trees ss))
       (past (first-tree ss) (gap-at (previous n) (other-trees ss)))))

; The seven clauses of composition, in order.
(define-funs-rec ((compose ((d Diff) (e Diff)) Diff) (composes ((ds Diffs) (es Diffs)) Diffs))
  ((ite (and ((_ is keep) d) ((_ is keep) e))
        (keep (kept d) (composes (parts d) (parts e)))
   (ite (and ((_ is plus) d) ((_ is minus) e)
             (= (added d) (removed e)) (= (added-gap d) (removed-gap e)))
        (compose (plus-inner d) (minus-inner e))
   (ite ((_ is plus) e)
        (plus (added e) (added-gap e) (compose d (plus-inner e)))
   (ite ((_ is minus) d)
        (minus (removed d) (removed-gap d) (compose (minus-inner d) e))
   (ite (and ((_ is plus) d) ((_ is keep) e) (has-diff (hole (added-gap d)) (parts e)))
        (plus (kept e) (gap-at (hole (added-gap d)) (targets (parts e)))
              (compose (plus-inner d) (diff-at (hole (added-gap d)) (parts e))))
   (ite (and ((_ is keep) d) ((_ is minus) e) (has-diff (hole (removed-gap e)) (parts d)))
        (minus (kept d) (gap-at (hole (removed-gap e)) (sources (parts d)))
               (compose (diff-at (hole (removed-gap e)) (parts d)) (minus-inner e)))
        (replace (source d) (target e))))))))
   (ite (or ((_ is no-diffs) ds) ((_ is no-diffs) es)) no-diffs
        (diffs (compose (first-diff ds) (first-diff es))
               (composes (other-diffs ds) (other-diffs es))))))

; A regular diff has no replacement, and adds or removes each label at that label's one place.
(declare-fun place (Int) Nat)
(define-funs-rec ((regular ((d Diff)) Bool) (regulars ((ds Diffs)) Bool))
  ((ite ((_ is keep) d) (regulars (parts d))
   (ite ((_ is plus) d) (and (= (hole (added-gap d)) (place (added d))) (regular (plus-inner d)))
   (ite ((_ is minus) d)
        (and (= (hole (removed-gap d)) (place (removed d))) (regular (minus-inner d)))
        false)))
   (ite ((_ is no-diffs) ds) true (and (regular (first-diff ds)) (regulars (other-diffs ds))))))
