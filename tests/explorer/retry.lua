-- Calls `request` until it gives a reply.
local function retry(request, attempts)
  local delay = 1
  local reply, problem = request(0)
  while not reply and attempts > 0 do
    reply, problem = request(delay)
    if problem == "busy" then
      delay = delay * 2
    end
    attempts = attempts - 1
  end
  return reply, problem
end

return { retry = retry }
