3
C:\shoot\a 1.jpg 0 0 1
b.jpg 0.5 0 0.8
c.jpg 0 -0.5 0.8
