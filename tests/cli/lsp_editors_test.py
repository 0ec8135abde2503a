"""`tidalc lsp` in real Neovim and Emacs, set up by the lines that the manual gives."""
import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

import support
from support.features import needs

MANUAL = (support.ROOT / "docs/language-server.md").read_text("utf-8")
SONG = '{- 🥁 -} d1 $ evry 2 rev $ kick\n\nd2 $ n "0 1" # kick\n'

# Each editor reports the diagnostic, applies its quick fix, types a word, and asks for the rest.
NEOVIM = r"""
local function ask(method, row, column, more)
  vim.api.nvim_win_set_cursor(0, { row, column })
  local parameters = vim.tbl_extend("force", vim.lsp.util.make_position_params(), more or {})
  return select(2, next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, parameters, 60000))).result
end
local function faults(count)
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == count end, 10))
  return vim.diagnostic.get(0)
end
vim.cmd("set virtualedit=onemore | edit song.tidal")
local fault, seen = faults(1)[1], {}
seen.marked = vim.fn.getline(1):sub(fault.col + 1, fault.end_col)
vim.lsp.util.apply_workspace_edit(ask("codeAction", 1, 0, vim.lsp.util.make_range_params())[1].edit, "utf-16")
faults(0)
seen.fixed = vim.fn.getline(1)
seen.hover = table.concat(vim.lsp.util.convert_input_to_markdown_lines(ask("hover", 3, 9).contents), "\n")
seen.definition = vim.fn.fnamemodify(vim.uri_to_fname(ask("definition", 1, #seen.fixed - 1).uri), ":t")
seen.outline = vim.tbl_map(function(each) return each.name end, ask("documentSymbol", 1, 0))
vim.cmd("normal GA # ga")
local offered = ask("completion", 3, #vim.fn.getline(3))
seen.completion = vim.lsp.util.text_document_completion_list_to_complete_items(offered, "ga")[1].word
io.stdout:write(vim.fn.json_encode(seen))
"""

EMACS = r"""
(define-derived-mode tidal-mode prog-mode "Tidal")
(defun await (condition)
  (with-timeout (60 (error "Timed out")) (while (not (funcall condition)) (accept-process-output nil 0.01))))
(defun faults (count)
  (eglot--signal-textDocument/didChange)
  (await (lambda () (flymake-start) (= (length (flymake-diagnostics)) count)))
  (flymake-diagnostics))
(find-file "song.tidal")
(run-hooks 'post-command-hook)
(await #'eglot-current-server)
(let* ((fault (car (faults 1))) (begin (flymake-diagnostic-beg fault)) (end (flymake-diagnostic-end fault))
       (seen (list :marked (buffer-substring-no-properties begin end))) (eglot-confirm-server-initiated-edits nil))
  (eglot-code-actions begin end "quickfix" t)
  (faults 0)
  (goto-char 1)
  (end-of-line)
  (plist-put seen :fixed (buffer-substring-no-properties 1 (point)))
  (plist-put seen :definition (file-name-nondirectory (xref-location-group (xref-item-location
    (car (xref-backend-definitions 'eglot nil))))))
  (plist-put seen :outline (vconcat (mapcar #'car (cdar (eglot-imenu)))))
  (search-forward "\"0")
  (plist-put seen :hover (plist-get (plist-get (jsonrpc-request
    (eglot-current-server) :textDocument/hover (eglot--TextDocumentPositionParams)) :contents) :value))
  (end-of-line)
  (insert " # ga")
  (plist-put seen :completion (car (all-completions "ga" (nth 2 (eglot-completion-at-point)))))
  (princ (json-encode seen)))
"""


@needs("JANSSON")
class Editors(unittest.TestCase):
    def check(self, language, script_name, script, *command):
        setup = re.search(f"```{language}\n(.*?)```", MANUAL, re.S)[1]
        with tempfile.TemporaryDirectory() as folder:
            for name, text in (("song.tidal", SONG), ("BootTidal.hs", 'let kick = s "bd"\n'), (script_name, setup + script)):
                Path(folder, name).write_text(text, "utf-8")
            environment = {"PATH": f"{support.BUILD}:{os.environ['PATH']}", "HOME": folder, "LC_ALL": "C.UTF-8"}
            done = subprocess.run(command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True,
                                  encoding="utf-8", timeout=200, check=False)
        self.assertTrue(done.stdout, done.stderr)
        seen = json.loads(done.stdout)
        self.assertIn("|........x-------| 1", seen.pop("hover"))
        self.assertEqual(seen, {"marked": "evry", "fixed": "{- 🥁 -} d1 $ every 2 rev $ kick", "outline": ["d1", "d2"],
                                "definition": "BootTidal.hs", "completion": "gain"})

    @unittest.skipUnless(shutil.which("nvim"), "Neovim is not installed")
    def test_neovim(self):
        self.check("lua", "test.lua", NEOVIM, "nvim", "--headless", "--clean", "-n", "+luafile test.lua", "+qall!")

    @unittest.skipUnless(shutil.which("emacs"), "Emacs is not installed")
    def test_emacs(self):
        self.check("elisp", "test.el", EMACS, "emacs", "--batch", "-f",
                   "package-initialize", "-l", "test.el")


support.main()
