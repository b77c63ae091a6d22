
{{PLACEMENT}}
async function loadMap(file, repeat, colorSpace = THREE.NoColorSpace) {
    const map = await new THREE.TextureLoader().loadAsync(file);
    map.repeat.set(repeat{{U}}, repeat{{V}});
    map.anisotropy = 8;
    return Object.assign(map, { colorSpace, wrapS: THREE.RepeatWrapping, wrapT: THREE.RepeatWrapping });
}
