do local function f() print(f) end f.x = 1 end
do local function f() function f:m() end end local function g() print(f, g) end end
do local f; print(function() f = function() return f end end) end
do local f; print(function() function f() end end) end
do local x; print(function() x, x = 1, 2; print(x) end) end
do local x; x, x = 1, 2; print(function() return x end) end
do local x; if print then print(function() x = 1 end) else print(function() return x end) end end
do local f = {}; f = function() f.x = 1 end end
print(function() if true then elseif (print()) then end end)
print(function() repeat return until ((print())) end)
print(function() if true then else ; end do return end ; ; end)
