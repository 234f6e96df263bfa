local Spark = {}
Spark.__index = Spark

function Spark:move()
  self.dy = self.dy + 0.125
  self.x = self.x + self.dx
  self.y = self.y + self.dy
  self.life = self.life - 1
end

local sparks, total = {}, 0.0
for frame = 0, 7999 do
  for i = 0, 19 do
    sparks[#sparks + 1] = setmetatable({x = 0.0, y = 0.0, dx = i / 4, dy = -2.0, life = 10 + (frame + i) % 30}, Spark)
  end
  for i = 1, #sparks do sparks[i]:move() end
  local kept, count = {}, 0
  for i = 1, #sparks do
    if sparks[i].life > 0 then
      count = count + 1
      kept[count] = sparks[i]
    end
  end
  sparks = kept
  total = total + sparks[1].y
end
print(math.floor(total))
