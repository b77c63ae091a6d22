
async function loadMap(file, repeat, colorSpace = THREE.NoColorSpace) {
    const map = await new THREE.TextureLoader().loadAsync(file);
    map.repeat.setScalar(repeat);
    map.anisotropy = 8;
    return Object.assign(map, { colorSpace, wrapS: THREE.RepeatWrapping, wrapT: THREE.RepeatWrapping });
}
