; Trees (section 5.1). The labels 0 to 3 are Int, Bool, List and ->; a language file's follow.
(declare-datatypes ((Tree 0) (Trees 0))
  (((node (label Int) (children Trees)))
   ((no-trees) (trees (first-tree Tree) (other-trees Trees)))))
(define-fun larger ((m Int) (n Int)) Int (ite (< m n) n m))
(define-fun function ((a Tree) (b Tree)) Tree (node 3 (trees a (trees b no-trees))))

; A step rule sees no more of a diff than its endpoints and its rank, which is 0 for the identity.
; The obligations diff/summary-* show that these operations agree with those on diffs.
(declare-datatypes ((Summary 0) (Summaries 0))
  (((summary (from Tree) (to Tree) (changes Int)))
   ((summaries (all-from Trees) (all-to Trees) (all-changes Int)))))
(define-fun s-id ((s Tree)) Summary (summary s s 0))
(define-fun s-is-id ((d Summary)) Bool (= (changes d) 0))
(define-fun s-valid ((d Summary)) Bool
  (and (>= (changes d) 0) (=> (s-is-id d) (= (from d) (to d)))))
(define-fun s-flip ((d Summary)) Summary (summary (to d) (from d) (changes d)))
(define-fun s-plus ((a Tree) (d Summary)) Summary
  (summary (from d) (function a (to d)) (+ 1 (changes d))))
(define-fun s-minus ((a Tree) (d Summary)) Summary
  (summary (function a (from d)) (to d) (+ 1 (changes d))))
(define-fun s-keep ((l Int) (ds Summaries)) Summary
  (summary (node l (all-from ds)) (node l (all-to ds)) (all-changes ds)))
(define-fun s-none () Summaries (summaries no-trees no-trees 0))
(define-fun s-more ((d Summary) (ds Summaries)) Summaries
  (summaries (trees (from d) (all-from ds)) (trees (to d) (all-to ds))
             (larger (changes d) (all-changes ds))))
