print(function() if true then print() elseif print then print() else print() end end)
print(function() if true then print() else end end)
print(function() if "s" then return end print() end)
print(function() if {} then return end print() end)
print(function() if function() end then return end print() end)
print(function() if not true then print() end end)
print(function() do return end goto a; ::a:: end)
print(function() while print do do return end break end end)
print(function() do return end return end)
print(function() do return end ; ; local function f() end f() end)
print(function() do return end do end end)
print(function() do return end repeat until print end)
print(function() do return end for _ = 1,2 do end end)
print(function() do return end; local z; print(z); z = 1 end)
while print do local x = 1; x = 2; print(function() return x end) end
do local a = g1; a.b = 1; print(a.c, a) end
do local a = g2.x; a.b = 1; a() end
do local x = {}; (x).a = 1 end
_G.foo = 1; print(_G.bar, _ENV.baz); _ENV.q = 1
do local x; print(function() return x end); end
do local x; if print then print(function() return x end) else x = 1 end end
print(function() repeat return until (print) end)
print(function() repeat return until true end)
print(function() if true then elseif (print) then end end)
print(function() if 0 then return end print() end)
print(function() repeat break until false print() end)
do local function a() end local function b() a() b() end end
do local a; local function b() a() b() end function a() end end
do local function a() a() end local function b() a() b() end end
do local f = function() end; f.x = 1 end
do local x = {} ; x.a = 1; x = print(); x.b = 2 end
do local x = {} ; x = {}; x.b = 2 end
do local x; x.a = 1; x = 1 end
do local x; x = function() end end
do local x, y = (print()); print(x, y) end
do local x = 1, function() return x end end
print(function(...) local _ = function() end end, function(_, _) end, function(_) local _ end)
do local _ = function() end; local function _() end; local _; function _() end end
do local t = {}; function t:f() self.x = 1 end; function t:g() self = 1 end print(t) end
print = 1; string.x = 1; _ = 1; print(_); self = 1;
for _ in print do local _ end for i, i in print do end
print(function() ::a:: do ::b:: end ::_:: end)
print(function() for _ in print do return end print() end)
print(function() while true do if print then break end end print() end)
print(function() do return end (print)() end)
print(function() do return end function g5() end end)
print(function() do return end if print then end end)
print(function() do return end while print do end end)
print(function() do return end; print(function() print() end) end)
do local _a; local _a; local function _b(_c) local _c; _c = 1 end end
print(function() repeat local x = 1; if print then goto c end; do return end ::c:: until x end)
do local x = 1; do goto e end; print(x); ::e:: end
do local x; do goto e end; print(x); ::e:: end
do local x = 1; x = 2; do goto e end; print(x); ::e:: end
print(function(_a) _a.x = 1 end, function(_a) _a = {}; _a.x = 1 end, function(_) _ = 1; return _ end)
