;;; tidalc.el --- Treat .tidalc files as Tidal  -*- lexical-binding: t -*-

;;; Code:

(defun tidalc-choose-mode ()
  "Enter `tidal-mode', or the nearest mode that is installed."
  (cond ((or (fboundp 'tidal-mode) (require 'tidal nil t)) (tidal-mode))
        ((fboundp 'haskell-mode) (haskell-mode))
        (t (prog-mode)
           (setq-local comment-start "-- "))))

(add-to-list 'auto-mode-alist '("\\.tidalc\\'" . tidalc-choose-mode))

(provide 'tidalc)
;;; tidalc.el ends here
