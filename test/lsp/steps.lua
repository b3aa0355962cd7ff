-- What the tests do in Neovim. Each step notes what the editor then has, and `finish` writes it all out.
local steps = { seen = {}, published = {} }

local show = vim.lsp.handlers["textDocument/publishDiagnostics"]
vim.lsp.handlers["textDocument/publishDiagnostics"] = function(problem, result, ...)
  table.insert(steps.published, result)
  return show(problem, result, ...)
end

local function ask(method, params)
  params.textDocument = vim.lsp.util.make_text_document_params()
  local _, answer = next(vim.lsp.buf_request_sync(0, method, params, 120000))
  return answer.result
end

local function actions(line)
  local at = { line = line, character = 0 }
  return ask("textDocument/codeAction", { range = { start = at, ["end"] = at }, context = { diagnostics = {} } })
end

-- The server answers a request only once it has checked the newest text.
function steps.note(name)
  actions(0)
  steps.seen[name] = vim.tbl_map(function(diagnostic) return diagnostic.code or diagnostic.message end, vim.diagnostic.get(0))
end

function steps.open(file)
  vim.cmd("edit " .. vim.fn.fnameescape(file))
  assert(vim.wait(120000, function()
    local _, client = next(vim.lsp.buf_get_clients(0))
    return client ~= nil and client.initialized
  end))
end

function steps.replace(from, to)
  for i, line in ipairs(vim.api.nvim_buf_get_lines(0, 0, -1, true)) do
    local first, last = line:find(from, 1, true)
    if first then return vim.api.nvim_buf_set_text(0, i - 1, first - 1, i - 1, last, { to }) end
  end
  error("there is no " .. from)
end

-- Sends the edits so far, without waiting for what comes of them.
function steps.pause()
  vim.wait(400, function() return false end)
end

function steps.act(title)
  for _, action in ipairs(actions(vim.diagnostic.get(0)[1].lnum)) do
    if action.title:find(title, 1, true) then return vim.lsp.util.apply_workspace_edit(action.edit, "utf-16") end
  end
  error("there is no action " .. title)
end

function steps.hover()
  local first = vim.diagnostic.get(0)[1]
  steps.seen.hover = ask("textDocument/hover", { position = { line = first.lnum, character = first.col } }).contents.value
end

function steps.finish()
  steps.seen.text = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
  vim.fn.writefile({ vim.fn.json_encode({ seen = steps.seen, published = steps.published }) }, "seen.json")
end

return steps
