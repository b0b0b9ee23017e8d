; Diffs (section 5.2). A step is a label and a gap: the label's children, less one.
(declare-datatypes ((Gap 0))
  (((here (right Trees)) (past (sibling Tree) (further Gap)))))
(declare-datatypes ((Diff 0) (Diffs 0))
  (((keep (kept Int) (parts Diffs))
    (plus (added Int) (added-gap Gap) (plus-inner Diff))
    (minus (removed Int) (removed-gap Gap) (minus-inner Diff))
    (replace (old Tree) (new Tree)))
   ((no-diffs) (diffs (first-diff Diff) (other-diffs Diffs)))))

(define-fun-rec fill ((g Gap) (s Tree)) Trees
  (ite ((_ is here) g) (trees s (right g)) (trees (sibling g) (fill (further g) s))))

(define-funs-rec ((source ((d Diff)) Tree) (sources ((ds Diffs)) Trees))
  ((ite ((_ is keep) d) (node (kept d) (sources (parts d)))
   (ite ((_ is plus) d) (source (plus-inner d))
   (ite ((_ is minus) d) (node (removed d) (fill (removed-gap d) (source (minus-inner d))))
        (old d))))
   (ite ((_ is no-diffs) ds) no-trees
        (trees (source (first-diff ds)) (sources (other-diffs ds))))))

(define-funs-rec ((target ((d Diff)) Tree) (targets ((ds Diffs)) Trees))
  ((ite ((_ is keep) d) (node (kept d) (targets (parts d)))
   (ite ((_ is plus) d) (node (added d) (fill (added-gap d) (target (plus-inner d))))
   (ite ((_ is minus) d) (target (minus-inner d))
        (new d))))
   (ite ((_ is no-diffs) ds) no-trees
        (trees (target (first-diff ds)) (targets (other-diffs ds))))))

(define-funs-rec ((id ((s Tree)) Diff) (ids ((ss Trees)) Diffs))
  ((keep (label s) (ids (children s)))
   (ite ((_ is no-trees) ss) no-diffs (diffs (id (first-tree ss)) (ids (other-trees ss))))))

(define-funs-rec ((flip ((d Diff)) Diff) (flips ((ds Diffs)) Diffs))
  ((ite ((_ is keep) d) (keep (kept d) (flips (parts d)))
   (ite ((_ is plus) d) (minus (added d) (added-gap d) (flip (plus-inner d)))
   (ite ((_ is minus) d) (plus (removed d) (removed-gap d) (flip (minus-inner d)))
        (replace (new d) (old d)))))
   (ite ((_ is no-diffs) ds) no-diffs (diffs (flip (first-diff ds)) (flips (other-diffs ds))))))

; The most changes on one path.
(define-funs-rec ((rank ((d Diff)) Int) (ranks ((ds Diffs)) Int))
  ((ite ((_ is keep) d) (ranks (parts d))
   (ite ((_ is plus) d) (+ 1 (rank (plus-inner d)))
   (ite ((_ is minus) d) (+ 1 (rank (minus-inner d)))
        1)))
   (ite ((_ is no-diffs) ds) 0 (larger (rank (first-diff ds)) (ranks (other-diffs ds))))))

(define-fun summarise ((d Diff)) Summary (summary (source d) (target d) (rank d)))
(define-fun summarise-all ((ds Diffs)) Summaries (summaries (sources ds) (targets ds) (ranks ds)))
