#!/usr/bin/env lua
--[==[ A queue, and a count of words.
  This comment holds ]] and goes on. ]==]
local Queue <const> = {}
Queue.__index = Queue

function Queue.new(...)
  return setmetatable({ first = 1, last = select("#", ...); ... }, Queue)
end

function Queue:pop()
  if self.first > self.last then return nil end
  local value = self[self.first]
  self[self.first], self.first = nil, self.first + 1
  return value
end

local function count(text)
  local seen = {}
  for word in text:gmatch "%a+" do
    if #word < 2 then goto continue end
    seen[word] = (seen[word] or 0) + 1
    ::continue::
  end
  return seen
end

local queue = Queue.new("to be\tor\u{20}not", [[to be]])
repeat
  local line = queue:pop()
  print(line and count(line).be, 0x1p4 // 3 | 1 << 2, -2 ^ 2 .. '\65')
until not line
